/** The indexer's entry point, and the types that its callers see. */
@NullMarked
package dev.cqlgate.indexer;

import org.jspecify.annotations.NullMarked;
