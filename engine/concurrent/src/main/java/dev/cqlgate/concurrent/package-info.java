/** Threads, futures and time, as every module of the engine uses them. */
@NullMarked
package dev.cqlgate.concurrent;

import org.jspecify.annotations.NullMarked;
