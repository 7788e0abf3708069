package dev.cqlgate.gateway.cql.ddl;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.catalog.lifecycle.Lifecycle;
import dev.cqlgate.cql.SchemaStatement;
import dev.cqlgate.cql.Statement;
import dev.cqlgate.cql.Truncate;
import dev.cqlgate.gateway.cql.statement.InterceptedStatement;
import dev.cqlgate.gateway.cql.statement.WrappedStatement;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.TableNames;
import dev.cqlgate.types.TableId;
import dev.cqlgate.write.WriteService;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cassandra's own TRUNCATE, ALTER and DROP, where they touch a table with a search index. */
final class TableStatements {
  private static final Logger LOG = LoggerFactory.getLogger(TableStatements.class);

  private final Lifecycle lifecycle;
  private final IndexCatalog catalog;
  private final WriteService writes;
  private final Permissions permissions;
  private final DdlExecutor executor;

  TableStatements(
      Lifecycle lifecycle,
      IndexCatalog catalog,
      WriteService writes,
      Permissions permissions,
      DdlExecutor executor) {
    this.lifecycle = lifecycle;
    this.catalog = catalog;
    this.writes = writes;
    this.permissions = permissions;
    this.executor = executor;
  }

  Optional<InterceptedStatement> plan(Statement statement, @Nullable String keyspace) {
    CatalogSnapshot indexes = catalog.snapshot();
    if (statement instanceof Truncate truncate) {
      return TableNames.find(truncate.table(), keyspace).flatMap(indexes::find).map(this::truncate);
    } else if (statement instanceof SchemaStatement.AlterTable alter) {
      return TableNames.find(alter.table(), keyspace)
          .filter(indexes::isDefined)
          .map(
              table ->
                  indexes
                      .find(table)
                      .flatMap(index -> SchemaChangeGuard.conflict(alter, index))
                      .map(conflict -> refused(table, conflict))
                      .orElseGet(
                          () -> alter.dropped().isEmpty() ? followed() : dropColumns(table)));
    } else if (statement instanceof SchemaStatement.AlterType alter) {
      return alterType(alter, indexes, alter.type().keyspaceOr(keyspace));
    } else if (statement instanceof SchemaStatement.DropTable drop) {
      return TableNames.find(drop.table(), keyspace)
          .filter(indexes::isDefined)
          .map(table -> followed());
    } else if (statement instanceof SchemaStatement.DropKeyspace drop) {
      return followedIfIndexed(indexes, drop.keyspace());
    }
    return Optional.empty();
  }

  private Optional<InterceptedStatement> alterType(
      SchemaStatement.AlterType alter, CatalogSnapshot indexes, @Nullable String keyspace) {
    return indexes.indexes().stream()
        .filter(index -> index.table().keyspace().equals(keyspace))
        .flatMap(
            index ->
                SchemaChangeGuard.conflict(alter, index)
                    .map(why -> refused(index.table(), why))
                    .stream())
        .findFirst()
        .or(() -> followedIfIndexed(indexes, keyspace));
  }

  private Optional<InterceptedStatement> followedIfIndexed(
      CatalogSnapshot indexes, @Nullable String keyspace) {
    return indexes
        .tables()
        .filter(table -> table.keyspace().equals(keyspace))
        .findAny()
        .map(table -> followed());
  }

  private InterceptedStatement truncate(SearchIndex index) {
    return writingEveryRow(
        index.table(),
        (request, options, original) ->
            original
                .send(options)
                .thenApply(
                    reply -> {
                      lifecycle.onTruncate(index.shape());
                      return reply;
                    }));
  }

  /** Even a column that is not indexed can be all that keeps a row alive. */
  private InterceptedStatement dropColumns(TableId table) {
    return writingEveryRow(table, followed());
  }

  /** Puts a mark of the whole table in the journal before the statement runs. */
  private WrappedStatement writingEveryRow(TableId table, WrappedStatement statement) {
    return (request, options, original) ->
        writes.sendForWholeTable(
            request.session(),
            request.id(),
            table,
            () -> statement.run(request, options, original));
  }

  /** The permission error comes first, as on Cassandra. */
  private InterceptedStatement refused(TableId table, String conflict) {
    return (WrappedStatement)
        (request, options, original) ->
            permissions
                .requireAlter(request.session(), table)
                .thenCompose(
                    granted -> CompletableFuture.failedFuture(RequestException.invalid(conflict)));
  }

  /** Answers once the gateway has seen the change, so that the client's next statement does too. */
  private WrappedStatement followed() {
    return (request, options, original) ->
        original.send(options).thenCompose(this::afterCatchingUp);
  }

  private CompletableFuture<Reply> afterCatchingUp(Reply reply) {
    return executor
        .run(
            () -> {
              lifecycle.onSchemaChange();
              return reply;
            })
        .exceptionally(
            failure -> {
              LOG.debug("The maintenance loop will have to catch up with a schema change", failure);
              return reply;
            });
  }
}
