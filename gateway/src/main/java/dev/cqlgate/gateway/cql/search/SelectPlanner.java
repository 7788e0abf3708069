package dev.cqlgate.gateway.cql.search;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.cql.Explain;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Statement;
import dev.cqlgate.gateway.cql.statement.InterceptedStatement;
import dev.cqlgate.gateway.cql.statement.LocalStatement;
import dev.cqlgate.gateway.cql.statement.StatementInterceptor;
import dev.cqlgate.search.SearchErrorCode;
import dev.cqlgate.search.SearchException;
import dev.cqlgate.search.SearchPlanner;
import dev.cqlgate.search.SearchService;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.session.TableNames;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.translator.where.PlainPredicates;
import dev.cqlgate.types.TableId;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Makes the CQL statements that the search service answers. */
@ThreadSafe
public final class SelectPlanner {
  private final SearchPlanner planner;
  private final SearchService service;
  private final IndexCatalog catalog;
  private final Permissions permissions;
  private final boolean plainPredicates;

  /** The flag is the setting {@code search.plain_predicates}. */
  public SelectPlanner(
      SearchPlanner planner,
      SearchService service,
      IndexCatalog catalog,
      Permissions permissions,
      boolean plainPredicates) {
    this.planner = planner;
    this.service = service;
    this.catalog = catalog;
    this.permissions = permissions;
    this.plainPredicates = plainPredicates;
  }

  /** A {@link StatementInterceptor} for EXPLAIN, and for a SELECT with search syntax. */
  public Optional<InterceptedStatement> search(
      Statement statement, String text, @Nullable String keyspace) {
    boolean explain = statement instanceof Explain;
    Select select = explain ? ((Explain) statement).select() : (Select) statement;
    TableId table = TableNames.require(select.table(), keyspace);
    return Optional.of(
        explain && PlainPredicates.hasNoSearchSyntax(select)
            ? new ExplainedSelect(
                select,
                text,
                table,
                session -> requireSelectIfIndexed(session, table),
                () -> fallback(select, text, table, true))
            : indexed(select, text, table, explain));
  }

  /** A {@link StatementInterceptor} for a SELECT that Cassandra has refused. */
  public Optional<InterceptedStatement> fallback(
      Statement statement, String text, @Nullable String keyspace) {
    return statement instanceof Select select
        ? TableNames.find(select.table(), keyspace)
            .flatMap(table -> fallback(select, text, table, false))
        : Optional.empty();
  }

  private Optional<LocalStatement> fallback(
      Select select, String text, TableId table, boolean explain) {
    return plainPredicates
        ? planner
            .prepareFallback(select, text, table)
            .map(search -> new SearchSelect(service, search, explain))
        : Optional.empty();
  }

  private LocalStatement indexed(Select select, String text, TableId table, boolean explain) {
    try {
      return new SearchSelect(service, planner.prepare(select, text, table), explain);
    } catch (SearchException e) {
      if (e.code() != SearchErrorCode.NO_INDEX) {
        throw e;
      }
      return new MissingIndex(table, e);
    }
  }

  private CompletableFuture<Void> requireSelectIfIndexed(UserSession session, TableId table) {
    return catalog
        .snapshot()
        .find(table)
        .map(index -> permissions.requireSelect(session, index.shape()))
        .orElseGet(CompletableFuture::allOf);
  }
}
