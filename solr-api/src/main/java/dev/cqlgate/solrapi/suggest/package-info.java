/** Suggesters, answered from the live index so that no dictionary is ever built or out of date. */
@NullMarked
package dev.cqlgate.solrapi.suggest;

import org.jspecify.annotations.NullMarked;
