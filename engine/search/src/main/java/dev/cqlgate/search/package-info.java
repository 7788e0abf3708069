/** The search service: keys from Solr and rows from Cassandra, as the user, page by page. */
@NullMarked
package dev.cqlgate.search;

import org.jspecify.annotations.NullMarked;
