/** The meters of each index. */
@NullMarked
package dev.cqlgate.indexer.metrics;

import org.jspecify.annotations.NullMarked;
