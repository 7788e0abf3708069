/** Scans whole tables, to build new collections and to repair stale ones. */
@NullMarked
package dev.cqlgate.indexer.scan;

import org.jspecify.annotations.NullMarked;
