/** Compares indexes with their tables, on request and on a schedule. */
@NullMarked
package dev.cqlgate.indexer.verify;

import org.jspecify.annotations.NullMarked;
