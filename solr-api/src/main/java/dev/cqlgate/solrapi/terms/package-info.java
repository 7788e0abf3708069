/** The terms of a field, counted in rows. */
@NullMarked
package dev.cqlgate.solrapi.terms;

import org.jspecify.annotations.NullMarked;
