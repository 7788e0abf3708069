package dev.cqlgate.session;

import java.util.List;

/** A statement's bind markers in their order, and the columns of its result. */
public record StatementMetadata(List<ColumnDefinition> variables, List<ColumnDefinition> columns) {}
