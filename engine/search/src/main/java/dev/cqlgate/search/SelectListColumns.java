package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.ResultColumns;
import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Finds the columns of a select list where no row is read that would bring them. */
@ThreadSafe
final class SelectListColumns {
  private final FetchPlan fetch;

  /** By {@link UserSession#metadataVersion}. */
  private final Map<Integer, List<ColumnDefinition>> known = new ConcurrentHashMap<>();

  SelectListColumns(FetchPlan fetch) {
    this.fetch = fetch;
  }

  /** The columns of a result that the gateway computes. */
  static List<ColumnDefinition> computed(ResultColumns columns, TableId table) {
    return columns.names().stream()
        .<ColumnDefinition>map(name -> new ColumnDefinition.Computed(table, name, columns.type()))
        .toList();
  }

  /** Runs the select list on no keys. Only an aggregate returns a row then, and that is refused. */
  CompletableFuture<List<ColumnDefinition>> ask(FetchQueries queries) {
    return queries
        .run(fetch.metadataCql(), List.of(), length -> true)
        .thenApply(
            nothing -> {
              if (!nothing.rows().isEmpty()) {
                throw fetch.aggregateRefused();
              }
              known.put(queries.metadataVersion(), nothing.columns());
              return nothing.columns();
            });
  }

  /** As {@link #ask}, but cached. That is safe because a change to the table makes a new plan. */
  CompletableFuture<List<ColumnDefinition>> cached(FetchQueries queries) {
    List<ColumnDefinition> columns = known.get(queries.metadataVersion());
    return columns == null ? ask(queries) : completedFuture(columns);
  }
}
