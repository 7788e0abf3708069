/** Turns a batch of marks into rows and slices to reindex. */
@NullMarked
package dev.cqlgate.indexer.batch;

import org.jspecify.annotations.NullMarked;
