package dev.cqlgate.cql;

import java.util.List;

/** The writes of {@code BEGIN BATCH}, or of {@code BEGIN TRANSACTION}. */
public record Batch(List<Modification> statements) implements Statement {}
