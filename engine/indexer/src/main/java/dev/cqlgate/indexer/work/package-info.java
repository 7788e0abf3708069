/** Threads, retries, rate limits and waits for the indexer's background work. */
@NullMarked
package dev.cqlgate.indexer.work;

import org.jspecify.annotations.NullMarked;
