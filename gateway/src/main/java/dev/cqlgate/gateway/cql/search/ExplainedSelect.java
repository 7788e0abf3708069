package dev.cqlgate.gateway.cql.search;

import dev.cqlgate.cql.Select;
import dev.cqlgate.gateway.cql.statement.ClientRequest;
import dev.cqlgate.gateway.cql.statement.LocalStatement;
import dev.cqlgate.gateway.cql.statement.PreparedMetadata;
import dev.cqlgate.gateway.upstream.ColumnSpecs;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.search.ExplainRows;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.TableId;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * EXPLAIN for a SELECT without search syntax, which the index answers only if Cassandra refuses.
 */
final class ExplainedSelect implements LocalStatement {
  private final TableId table;
  private final String cql;
  private final Function<UserSession, CompletableFuture<Void>> permission;
  private final Supplier<Optional<LocalStatement>> fallback;

  ExplainedSelect(
      Select select,
      String text,
      TableId table,
      Function<UserSession, CompletableFuture<Void>> permission,
      Supplier<Optional<LocalStatement>> fallback) {
    this.permission = permission;
    this.table = table;
    this.fallback = fallback;
    this.cql =
        "SELECT "
            + (select.json() ? "JSON " : "")
            + (select.distinct() ? "DISTINCT " : "")
            + select.itemsSpan().in(text)
            + " FROM "
            + table.asCql()
            + text.substring(select.table().span().end());
  }

  @Override
  public CompletableFuture<PreparedMetadata> describe(UserSession session) {
    return session
        .describe(cql)
        .thenApply(
            valid ->
                new PreparedMetadata(
                    ColumnSpecs.of(valid.variables()), ColumnSpecs.of(ExplainRows.columns(table))))
        .exceptionallyCompose(refusal -> byIndex(refusal, search -> search.describe(session)));
  }

  @Override
  public CompletableFuture<Reply> run(ClientRequest request, QueryOptions options) {
    UserSession session = request.session();
    return session
        .describe(cql)
        .thenCompose(valid -> permission.apply(session))
        .thenApply(allowed -> SearchSelect.replyOf(ExplainRows.ofPlainRead(table, cql)))
        .exceptionallyCompose(refusal -> byIndex(refusal, search -> search.run(request, options)));
  }

  private <T> CompletableFuture<T> byIndex(
      Throwable failure, Function<LocalStatement, CompletableFuture<T>> action) {
    Optional<LocalStatement> search =
        RequestException.isInvalidStatement(failure) ? fallback.get() : Optional.empty();
    return search.map(action).orElseGet(() -> CompletableFuture.failedFuture(failure));
  }
}
