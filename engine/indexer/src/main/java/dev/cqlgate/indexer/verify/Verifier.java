package dev.cqlgate.indexer.verify;

import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.build.Scanner;
import dev.cqlgate.indexer.cluster.GroupMembership;
import dev.cqlgate.indexer.sync.CommitBarrier;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.sync.TableSyncs;
import dev.cqlgate.indexer.transfer.Ring;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.WorkerPool;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Compares indexes with their tables while both are in use. Thread-safe. */
public final class Verifier {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final TableSyncs tables;
  private final GroupMembership gateways;
  private final WorkerPool workers;
  private final Scanner scanner;

  public Verifier(
      TableSyncs tables, GroupMembership gateways, WorkerPool workers, Scanner scanner) {
    this.tables = tables;
    this.gateways = gateways;
    this.workers = workers;
    this.scanner = scanner;
  }

  /**
   * Blocks until the whole table has been compared.
   *
   * @param repair whether to mend what is found
   * @param progress is called by one thread at a time, and may throw to stop the work
   * @throws VerifyException if the table has no index, or a back end fails
   */
  public Findings verify(TableId id, boolean repair, Consumer<Findings> progress) {
    TableSync table = tables.find(id).orElseThrow(() -> noIndex(id));
    try {
      await(
          () -> index(table).serving().build().isEmpty(), () -> "its first build is still running");
      Verification verification = start(table, repair);
      return verification.run(
          scanner, Ring.FIRST, token -> progress.accept(verification.findings()));
    } catch (DriverException | SolrUnavailableException | SolrRefusedException e) {
      throw new VerifyException("Cannot verify " + id + ". " + RetryingTask.describe(e));
    } catch (CancellationException e) {
      throw new VerifyException("Cannot verify " + id + ". " + e.getMessage());
    }
  }

  Verification start(TableSync table, boolean repair) {
    return new Verification(
        table, index(table).serving().collection(), repair, () -> awaitWrites(table));
  }

  private void awaitWrites(TableSync table) {
    CommitBarrier catchUp = new CommitBarrier(table, gateways);
    try {
      await(catchUp::isReached, catchUp::obstacle);
    } finally {
      catchUp.abandon();
    }
  }

  private void await(BooleanSupplier condition, Supplier<String> obstacle) {
    CompletableFuture<Void> waiting = workers.until(condition);
    try {
      if (!Blocking.completes(waiting, PATIENCE)) {
        throw new VerifyException(
            "The index has not caught up in %d s, so try again later: %s"
                .formatted(PATIENCE.toSeconds(), obstacle.get()));
      }
    } finally {
      waiting.cancel(false);
    }
  }

  private static SearchIndex index(TableSync table) {
    return table.index().orElseThrow(() -> noIndex(table.id()));
  }

  private static VerifyException noIndex(TableId id) {
    return new VerifyException(CatalogSnapshot.noIndex(id));
  }
}
