/** Chooses the terms by which similar rows are found. */
@NullMarked
package dev.cqlgate.translator.mlt;

import org.jspecify.annotations.NullMarked;
