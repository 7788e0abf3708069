/** Assembles and runs the indexing of each table in the catalog. */
@NullMarked
package dev.cqlgate.indexer.sync;

import org.jspecify.annotations.NullMarked;
