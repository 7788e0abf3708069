package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.StatementMetadata;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.translator.ClientKind;
import dev.cqlgate.translator.SearchPlan;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A planned search of one index. It is valid until the catalog changes, and then must be planned
 * again.
 */
@ThreadSafe
public final class PreparedSearch {
  private final SearchIndex index;
  private final SearchPlan plan;
  private final String text;
  private final SearchArguments arguments;
  private final SelectListColumns columns;

  PreparedSearch(SearchIndex index, SearchPlan plan, String text) {
    this.index = index;
    this.plan = plan;
    this.text = text;
    this.arguments = new SearchArguments(plan, text, index.shape());
    this.columns = new SelectListColumns(plan.fetch());
  }

  public TableId table() {
    return index.table();
  }

  /** Describes its bind markers and its result. Cassandra validates the select list. */
  public CompletableFuture<StatementMetadata> describe(UserSession session) {
    return session
        .describe(plan.fetch().metadataCql())
        .thenCompose(
            selectList -> {
              List<ColumnDefinition> result =
                  plan.summaryColumns()
                      .map(summary -> SelectListColumns.computed(summary, table()))
                      .orElse(selectList.columns());
              return arguments
                  .describe(session, selectList.variables())
                  .thenApply(variables -> new StatementMetadata(variables, result));
            })
        .exceptionallyCompose(failure -> failedFuture(SearchException.typed(failure)));
  }

  String text() {
    return text;
  }

  int operandCount() {
    return plan.operands().size();
  }

  SearchIndex index() {
    return index;
  }

  /** Evaluates the terms with a request's values, and translates the search for Solr. */
  CompletableFuture<BoundSearch> bind(UserSession session, BoundValues values, ClientKind client) {
    return arguments
        .resolve(session, values)
        .thenApply(
            resolved ->
                new BoundSearch(
                    index,
                    plan.bind(resolved.operands(), client),
                    plan.fetch(),
                    columns,
                    resolved,
                    List.of()));
  }
}
