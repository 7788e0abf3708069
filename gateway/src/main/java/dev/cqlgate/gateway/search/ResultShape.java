package dev.cqlgate.gateway.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import com.datastax.oss.protocol.internal.response.result.RawType;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.ResultColumns;
import dev.cqlgate.types.TableId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The columns of a select list as Cassandra describes them, for results that it gives no row of.
 */
final class ResultShape {
  private final FetchPlan fetch;

  /** By protocol version, since versions name some types differently. */
  private final Map<Integer, List<ColumnSpec>> known = new ConcurrentHashMap<>();

  ResultShape(FetchPlan fetch) {
    this.fetch = fetch;
  }

  /** The columns of a result that the gateway makes up. */
  static List<ColumnSpec> specs(ResultColumns columns, TableId table) {
    RawType type = RawType.PRIMITIVES.get(columns.type().getProtocolCode());
    List<ColumnSpec> specs = new ArrayList<>();
    for (String name : columns.names()) {
      specs.add(new ColumnSpec(table.keyspace(), table.name(), name, specs.size(), type));
    }
    return specs;
  }

  /** Has Cassandra judge the select list now. Fails for an aggregate, which gives a row even so. */
  CompletableFuture<List<ColumnSpec>> ask(Execution execution) {
    return execution
        .read(fetch.ofNoRows(), List.of(), length -> true)
        .thenApply(
            nothing -> {
              if (!nothing.getData().isEmpty()) {
                throw fetch.aggregateRefused();
              }
              List<ColumnSpec> columns = nothing.getMetadata().columnSpecs;
              known.put(execution.caller().protocolVersion(), columns);
              return columns;
            });
  }

  /** As {@link #ask}, but only once: a change to the table makes a new plan. */
  CompletableFuture<List<ColumnSpec>> recall(Execution execution) {
    List<ColumnSpec> columns = known.get(execution.caller().protocolVersion());
    return columns == null ? ask(execution) : completedFuture(columns);
  }
}
