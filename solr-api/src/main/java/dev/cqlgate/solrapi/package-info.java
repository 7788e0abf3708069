/** Solr's HTTP API on the search and write services. It knows nothing of HTTP's transport. */
@NullMarked
package dev.cqlgate.solrapi;

import org.jspecify.annotations.NullMarked;
