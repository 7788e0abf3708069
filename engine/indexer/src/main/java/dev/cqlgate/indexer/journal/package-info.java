/** Queues of records on the local disk, which survive a crash of the process. */
@NullMarked
package dev.cqlgate.indexer.journal;

import org.jspecify.annotations.NullMarked;
