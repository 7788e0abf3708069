package dev.cqlgate.search;

import java.util.function.LongConsumer;

/**
 * What a {@link ScopedRequest} made.
 *
 * @param shrinkTo keeps at most so many bytes charged
 * @param release returns the value's memory to the budget. Run it once the value has been sent.
 */
public record ScopedResult<T>(T value, LongConsumer shrinkTo, Runnable release) {}
