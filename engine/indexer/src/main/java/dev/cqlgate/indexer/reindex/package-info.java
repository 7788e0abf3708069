/** Makes documents match their rows, so that an older read never replaces a newer one. */
@NullMarked
package dev.cqlgate.indexer.reindex;

import org.jspecify.annotations.NullMarked;
