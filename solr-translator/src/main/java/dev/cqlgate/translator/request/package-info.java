/** The parameters of a Solr request, and the error for a search that cannot be turned into one. */
@NullMarked
package dev.cqlgate.translator.request;

import org.jspecify.annotations.NullMarked;
