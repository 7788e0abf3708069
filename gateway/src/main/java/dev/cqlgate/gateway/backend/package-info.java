/** Connects to Cassandra and Solr as the settings say, and explains a failure in one line. */
@NullMarked
package dev.cqlgate.gateway.backend;

import org.jspecify.annotations.NullMarked;
