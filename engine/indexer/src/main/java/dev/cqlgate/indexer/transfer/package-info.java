/** Copies rows from Cassandra to Solr, so that an older read never replaces a newer one. */
@NullMarked
package dev.cqlgate.indexer.transfer;

import org.jspecify.annotations.NullMarked;
