/** Scans whole tables: to fill new collections, and to repair stale ones. */
@NullMarked
package dev.cqlgate.indexer.build;

import org.jspecify.annotations.NullMarked;
