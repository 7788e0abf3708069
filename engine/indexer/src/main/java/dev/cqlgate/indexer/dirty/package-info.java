/** The one entry through which any source reports rows that must be indexed again. */
@NullMarked
package dev.cqlgate.indexer.dirty;

import org.jspecify.annotations.NullMarked;
