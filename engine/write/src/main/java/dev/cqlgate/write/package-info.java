/** The write service: it finds the rows that a write may change, journals them, and sends it. */
@NullMarked
package dev.cqlgate.write;

import org.jspecify.annotations.NullMarked;
