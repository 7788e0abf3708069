/** The indexer as the gateway sees it: one object to start, to ask and to close. */
@NullMarked
package dev.cqlgate.indexer;

import org.jspecify.annotations.NullMarked;
