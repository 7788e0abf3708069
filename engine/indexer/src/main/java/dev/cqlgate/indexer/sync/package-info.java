/** Keeps indexes in step with the writes that pass through this gateway. */
@NullMarked
package dev.cqlgate.indexer.sync;

import org.jspecify.annotations.NullMarked;
