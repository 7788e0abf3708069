package dev.cqlgate.gateway.cql.statement;

import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import java.util.List;

/** What a client learns from PREPARE: the markers in their order, and the result's columns. */
public record PreparedMetadata(List<ColumnSpec> variables, List<ColumnSpec> columns) {}
