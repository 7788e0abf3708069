/** Reindexes rows when their TTLs run out. */
@NullMarked
package dev.cqlgate.indexer.expiry;

import org.jspecify.annotations.NullMarked;
