package dev.cqlgate.search;

/**
 * What a {@link ScopedRequest} made.
 *
 * @param release returns the value's memory to the budget. Run it once the value has been sent.
 */
public record ScopedResult<T>(T value, Runnable release) {}
