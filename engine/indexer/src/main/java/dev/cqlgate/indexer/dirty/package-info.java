/** The one entry through which any source reports rows that must be reindexed. */
@NullMarked
package dev.cqlgate.indexer.dirty;

import org.jspecify.annotations.NullMarked;
