package dev.cqlgate.indexer.scan;

import dev.cqlgate.catalog.Generation;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.reindex.IndexHandle;
import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fills the new collections of one index, while this gateway is in charge of it. */
public final class IndexBuilder implements RetryingTask.Step {
  private static final Logger LOG = LoggerFactory.getLogger(IndexBuilder.class);
  private static final Duration MIN_LOGGED_DURATION = Duration.ofSeconds(10);

  private final IndexHandle index;
  private final BooleanSupplier inCharge;
  private final BuildBarrier barrier;
  private final CollectionRepairer repairer;
  private final ScanCheckpointStore checkpoints;
  private final ScanProgress progress;
  private final BiConsumer<TableId, UUID> finishBuild;
  private final Clock clock;

  /**
   * Creates the step of a task.
   *
   * @param finishBuild tells the catalog that a table's build of this id is complete
   */
  public IndexBuilder(
      IndexHandle index,
      BooleanSupplier inCharge,
      BuildBarrier barrier,
      CollectionRepairer repairer,
      ScanCheckpointStore checkpoints,
      ScanProgress progress,
      BiConsumer<TableId, UUID> finishBuild,
      Clock clock) {
    this.index = index;
    this.inCharge = inCharge;
    this.barrier = barrier;
    this.repairer = repairer;
    this.checkpoints = checkpoints;
    this.progress = progress;
    this.finishBuild = finishBuild;
    this.clock = clock;
  }

  @Override
  public void run(RetryingTask self) {
    Optional<Generation> assigned = assignedGeneration();
    if (assigned.isEmpty()) {
      progress.buildEnded();
      return;
    }
    String collection = assigned.get().collection();
    UUID job = assigned.get().build().orElseThrow();
    long startNanos = clock.nanoTime();
    barrier.await(() -> requireAssigned(job));
    long firstToken =
        checkpoints
            .read(collection)
            .filter(checkpoint -> checkpoint.job().equals(job))
            .map(ScanCheckpoint::nextToken)
            .orElse(Ring.FIRST);
    ScanCheckpointer checkpointer = new ScanCheckpointer(checkpoints, collection, job, clock);
    checkpointer.reached(firstToken);
    progress.buildReached(firstToken);
    repairer.repair(
        collection,
        firstToken,
        token -> {
          checkpointer.reached(token);
          self.reportProgress();
          progress.buildReached(token);
          requireAssigned(job);
        });
    repairer.makeDurable(collection);
    finishBuild.accept(index.table(), job);
    progress.buildEnded();
    Duration took = Duration.ofNanos(clock.nanoTime() - startNanos);
    if (took.compareTo(MIN_LOGGED_DURATION) > 0) {
      LOG.info("Built the search index on {} in {} s.", index.table(), took.toSeconds());
    }
  }

  /** Returns the newest generation that needs a build. An older one would soon be replaced. */
  private Optional<Generation> assignedGeneration() {
    return index.generations().stream()
        .filter(generation -> generation.build().isPresent() && inCharge.getAsBoolean())
        .reduce((older, newer) -> newer);
  }

  private void requireAssigned(UUID job) {
    if (assignedGeneration().flatMap(Generation::build).filter(job::equals).isEmpty()) {
      throw new CancellationException("The build is no longer this gateway's.");
    }
  }
}
