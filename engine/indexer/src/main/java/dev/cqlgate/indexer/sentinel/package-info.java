/** Detects that a Solr shard has lost documents. */
@NullMarked
package dev.cqlgate.indexer.sentinel;

import org.jspecify.annotations.NullMarked;
