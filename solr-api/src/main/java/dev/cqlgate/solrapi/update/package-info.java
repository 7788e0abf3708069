/** Solr's {@code /update}: checks a whole request, and then writes the table as its user. */
@NullMarked
package dev.cqlgate.solrapi.update;

import org.jspecify.annotations.NullMarked;
