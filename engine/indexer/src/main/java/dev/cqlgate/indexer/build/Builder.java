package dev.cqlgate.indexer.build;

import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.cluster.GroupMembership;
import dev.cqlgate.indexer.cluster.LocalWork;
import dev.cqlgate.indexer.sync.TableSync;
import dev.cqlgate.indexer.transfer.Ring;
import dev.cqlgate.indexer.transfer.ScanTable;
import dev.cqlgate.indexer.transfer.ScanTable.Bookmark;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.WorkerPool;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fills the new collections of one index, while this gateway is in charge of it. */
public final class Builder implements RetryingTask.Step {
  private static final Logger LOG = LoggerFactory.getLogger(Builder.class);
  private static final Duration WORTH_A_LINE = Duration.ofSeconds(10);

  private final TableSync table;
  private final Context context;

  /**
   * What all builds share.
   *
   * @param finish tells the catalog that a table's build of this id is complete
   */
  public record Context(
      Scanner scanner,
      ScanTable bookmarks,
      GroupMembership gateways,
      LocalWork local,
      WorkerPool workers,
      BiConsumer<TableId, UUID> finish) {}

  public Builder(TableSync table, Context context) {
    this.table = table;
    this.context = context;
  }

  @Override
  public void run(RetryingTask self) {
    Optional<Generation> wanted = wanted();
    if (wanted.isEmpty()) {
      table.showBuildProgress(null);
      return;
    }
    String collection = wanted.get().collection();
    UUID job = wanted.get().build().orElseThrow();
    Instant start = Instant.now();
    awaitWatchers(job);
    long first =
        context
            .bookmarks()
            .read(collection)
            .filter(bookmark -> bookmark.job().equals(job))
            .map(Bookmark::nextToken)
            .orElse(Ring.FIRST);
    ScanCheckpointer keeper = new ScanCheckpointer(context.bookmarks(), collection, job);
    keeper.reached(first);
    table.showBuildProgress(Ring.shareUpTo(first));
    context
        .scanner()
        .mend(
            table,
            collection,
            first,
            token -> {
              keeper.reached(token);
              self.progressed();
              table.showBuildProgress(Ring.shareUpTo(token));
              requireWanted(job);
            });
    table.copier(collection).index().makeDurable();
    context.finish().accept(table.id(), job);
    table.showBuildProgress(null);
    Duration took = Duration.between(start, Instant.now());
    if (took.compareTo(WORTH_A_LINE) > 0) {
      LOG.info("Built the search index on {} in {} s.", table.id(), took.toSeconds());
    }
  }

  /** A row that the scan has passed is not seen again, so its later writes must all be marked. */
  private void awaitWatchers(UUID job) {
    long revision = context.local().revision();
    Blocking.get(context.gateways().sinceNow());
    Blocking.get(
        context
            .workers()
            .until(
                () -> {
                  requireWanted(job);
                  return context.local().watched() >= revision
                      && context
                          .gateways()
                          .awaited(
                              peer ->
                                  !peer.report().stopped() && peer.report().watched() < revision)
                          .isEmpty();
                }));
  }

  /** The newest collection that waits for its rows. An older one would soon be replaced. */
  private Optional<Generation> wanted() {
    List<Generation> generations = table.index().map(SearchIndex::generations).orElse(List.of());
    return generations.stream()
        .filter(generation -> generation.build().isPresent() && table.isInCharge())
        .reduce((older, newer) -> newer);
  }

  private void requireWanted(UUID job) {
    if (wanted().flatMap(Generation::build).filter(job::equals).isEmpty()) {
      throw new CancellationException("The build is no longer this gateway's.");
    }
  }
}
