package dev.cqlgate.gateway.admin;

import com.datastax.oss.protocol.internal.ProtocolConstants.ConsistencyLevel;
import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import dev.cqlgate.cql.SchemaStatement;
import dev.cqlgate.cql.Statement;
import dev.cqlgate.cql.Truncate;
import dev.cqlgate.gateway.access.Permissions;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.gateway.statement.Intercepted;
import dev.cqlgate.gateway.statement.TableNames;
import dev.cqlgate.gateway.statement.WrappedStatement;
import dev.cqlgate.indexer.catalog.CatalogSnapshot;
import dev.cqlgate.indexer.catalog.IndexCatalog;
import dev.cqlgate.indexer.catalog.SearchIndex;
import dev.cqlgate.indexer.lifecycle.Lifecycle;
import dev.cqlgate.indexer.sync.DirtyMark;
import dev.cqlgate.indexer.sync.PendingWrite.Outcome;
import dev.cqlgate.indexer.sync.WriteWatcher;
import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cassandra's own TRUNCATE, ALTER and DROP, where they touch a table with a search index. */
final class TableStatements {
  private static final Logger LOG = LoggerFactory.getLogger(TableStatements.class);

  private final Lifecycle lifecycle;
  private final IndexCatalog catalog;
  private final WriteWatcher writes;
  private final Permissions permissions;
  private final Workers workers;

  TableStatements(
      Lifecycle lifecycle,
      IndexCatalog catalog,
      WriteWatcher writes,
      Permissions permissions,
      Workers workers) {
    this.lifecycle = lifecycle;
    this.catalog = catalog;
    this.writes = writes;
    this.permissions = permissions;
    this.workers = workers;
  }

  Optional<Intercepted> plan(Statement statement, @Nullable String keyspace) {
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
                      .flatMap(index -> IndexedParts.objection(alter, index))
                      .map(objection -> refused(table, objection))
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

  private Optional<Intercepted> alterType(
      SchemaStatement.AlterType alter, CatalogSnapshot indexes, @Nullable String keyspace) {
    return indexes.indexes().stream()
        .filter(index -> index.table().keyspace().equals(keyspace))
        .flatMap(
            index ->
                IndexedParts.objection(alter, index)
                    .map(why -> refused(index.table(), why))
                    .stream())
        .findFirst()
        .or(() -> followedIfIndexed(indexes, keyspace));
  }

  private Optional<Intercepted> followedIfIndexed(
      CatalogSnapshot indexes, @Nullable String keyspace) {
    return indexes
        .tables()
        .filter(table -> table.keyspace().equals(keyspace))
        .findAny()
        .map(table -> followed());
  }

  private Intercepted truncate(SearchIndex index) {
    return writingEveryRow(
        index.table(),
        (caller, options, original) ->
            original
                .send(options)
                .thenApply(
                    reply -> {
                      lifecycle.followTruncation(index.shape());
                      return reply;
                    }));
  }

  /** Even a column that is not indexed can be all that keeps a row alive. */
  private Intercepted dropColumns(TableId table) {
    return writingEveryRow(table, followed());
  }

  /** Puts a mark of the whole table in the journal before the statement runs. */
  private WrappedStatement writingEveryRow(TableId table, WrappedStatement statement) {
    List<DirtyMark> everyRow = List.of(DirtyMark.everyRow(table));
    return (caller, options, original) ->
        writes
            .announce(everyRow, ConsistencyLevel.ALL, 0)
            .thenCompose(
                pending ->
                    statement
                        .run(caller, options, original)
                        .whenComplete((reply, failure) -> pending.finish(outcome(failure))));
  }

  private static Outcome outcome(@Nullable Throwable failure) {
    if (failure == null) {
      return Outcome.APPLIED;
    }
    boolean neverRan =
        IntStream.of(ErrorCode.UNAUTHORIZED, ErrorCode.INVALID, ErrorCode.UNPREPARED)
            .anyMatch(code -> CqlError.hasCode(failure, code));
    return neverRan ? Outcome.REFUSED : Outcome.UNKNOWN;
  }

  /** Somebody who may not alter the table hears that first, as from Cassandra. */
  private Intercepted refused(TableId table, String objection) {
    return (WrappedStatement)
        (caller, options, original) ->
            permissions
                .requireAlter(caller, table)
                .thenCompose(
                    granted -> CompletableFuture.failedFuture(CqlError.invalid(objection)));
  }

  /** Answers once the gateway has seen the change, so that the client's next statement does too. */
  private WrappedStatement followed() {
    return (caller, options, original) -> original.send(options).thenCompose(this::afterCatchingUp);
  }

  private CompletableFuture<Reply> afterCatchingUp(Reply reply) {
    return workers
        .run(
            () -> {
              lifecycle.followSchemaChange();
              return reply;
            })
        .exceptionally(
            failure -> {
              LOG.debug("The upkeep will have to catch up with a schema change", failure);
              return reply;
            });
  }
}
