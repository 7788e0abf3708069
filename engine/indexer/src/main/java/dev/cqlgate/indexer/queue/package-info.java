/** Puts marks into the journal, and hands them out in batches once their writes have ended. */
@NullMarked
package dev.cqlgate.indexer.queue;

import org.jspecify.annotations.NullMarked;
