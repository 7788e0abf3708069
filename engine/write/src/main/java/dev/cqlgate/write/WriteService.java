package dev.cqlgate.write;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.cql.Classification;
import dev.cqlgate.cql.Classifier;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.session.CassandraException;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.session.TableNames;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.TableId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The only way to write to an indexed table. It journals the keys of a write, sends the write as
 * its user, tells the indexer how it ended, and only then completes. No method blocks.
 */
@ThreadSafe
public final class WriteService {
  private static final Logger LOG = LoggerFactory.getLogger(WriteService.class);
  private static final int CACHED_CHARACTERS = 500_000;
  private static final int ENTRY_OVERHEAD = 100;

  private record PlanKey(String cql, long catalogVersion) {}

  private final WritePlanner planner;
  private final IndexCatalog catalog;
  private final DirtyRows dirtyRows;
  private final InFlightWrites inFlight;
  private final Cache<PlanKey, WritePlan> plans =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_CHARACTERS)
          .weigher((PlanKey key, WritePlan plan) -> key.cql.length() + ENTRY_OVERHEAD)
          .executor(Runnable::run)
          .build();

  public WriteService(
      WritePlanner planner, IndexCatalog catalog, DirtyRows dirtyRows, InFlightWrites inFlight) {
    this.planner = planner;
    this.catalog = catalog;
    this.dirtyRows = dirtyRows;
    this.inFlight = inFlight;
  }

  /** Runs a write, whether or not its tables are indexed. Fails with a {@link RequestException}. */
  public CompletableFuture<QueryResult> execute(UserSession session, WriteRequest request) {
    return inFlight.track(
        () ->
            plan(request.cql())
                .analyze(session, request.values())
                .thenCompose(
                    analysis -> {
                      WriteAnalysis.Rewrite sent =
                          Objects.requireNonNullElse(
                              analysis.rewrite(),
                              new WriteAnalysis.Rewrite(request.cql(), request.values()));
                      int bytes =
                          (int)
                              Math.min(
                                  Integer.MAX_VALUE,
                                  request.cql().length() + request.values().length());
                      return send(
                          session,
                          request.id(),
                          List.of(analysis),
                          request.consistency(),
                          bytes,
                          () ->
                              session.writeUnjournalled(
                                  sent.cql(), sent.values(), request.consistency()));
                    }));
  }

  /**
   * Runs a write that its port has analysed, and sends in its own way. The port must make builds
   * wait for such writes, as {@link InFlightWrites} does.
   *
   * @param analyses one for each statement of the request that names an indexed table
   */
  public <T> CompletableFuture<T> send(
      UserSession session,
      RequestId id,
      List<WriteAnalysis> analyses,
      ConsistencyLevel consistency,
      int requestBytes,
      WriteSender<T> sender) {
    List<DirtyMark> marks = new ArrayList<>();
    for (WriteAnalysis analysis : analyses) {
      marks.addAll(analysis.marks());
    }
    if (marks.isEmpty()) {
      return sender.send();
    }
    return sendOnceJournalled(
        session,
        id,
        dirtyRows.beginWrite(marks, consistency, requestBytes),
        sender,
        () -> analyses.forEach(WriteAnalysis::recordMetrics));
  }

  /** Runs a statement that may change every row of a table, such as TRUNCATE. */
  public <T> CompletableFuture<T> sendForWholeTable(
      UserSession session, RequestId id, TableId table, WriteSender<T> sender) {
    return sendOnceJournalled(
        session,
        id,
        dirtyRows.beginWrite(List.of(DirtyMark.everyRow(table)), ConsistencyLevel.ALL, 0),
        sender,
        () -> {});
  }

  private static <T> CompletableFuture<T> sendOnceJournalled(
      UserSession session,
      RequestId id,
      CompletableFuture<PendingWrite> journalled,
      WriteSender<T> sender,
      Runnable unlessRefused) {
    return journalled.thenComposeAsync(
        pending -> {
          LOG.trace("{} is in the journal, and goes to Cassandra", id);
          return Futures.catching(sender::send)
              .whenComplete(
                  (reply, failure) -> {
                    Outcome outcome =
                        failure != null
                            ? outcomeOf(failure)
                            : sender
                                .errorIn(reply)
                                .map(WriteService::outcomeOf)
                                .orElse(Outcome.APPLIED);
                    LOG.trace("{} ended as {}", id, outcome);
                    pending.finish(outcome);
                    if (outcome != Outcome.REFUSED) {
                      unlessRefused.run();
                    }
                  });
        },
        session.executor());
  }

  private static Outcome outcomeOf(Throwable failure) {
    return Futures.unwrap(failure) instanceof CassandraException error && !error.mayHaveApplied()
        ? Outcome.REFUSED
        : Outcome.UNKNOWN;
  }

  private WritePlan plan(String cql) {
    CatalogSnapshot indexes = catalog.snapshot();
    return plans.get(
        new PlanKey(cql, indexes.version()),
        key -> {
          requireQualifiedWrite(Classifier.classify(cql));
          return planner.plan(cql, null, indexes);
        });
  }

  /** A bare name would mean a table of the session's default keyspace, which is not known here. */
  private static void requireQualifiedWrite(Classification statement) {
    if (statement.kind() != Classification.Kind.WRITE) {
      throw RequestException.invalid("Only INSERT, UPDATE, DELETE and BATCH can be run as a write");
    }
    statement.tables().forEach(name -> TableNames.require(name, null));
  }
}
