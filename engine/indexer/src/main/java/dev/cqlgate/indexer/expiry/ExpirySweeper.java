package dev.cqlgate.indexer.expiry;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.documents.SolrIndex;
import dev.cqlgate.indexer.rows.Expiry;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.TaskGroup;
import dev.cqlgate.types.RowKey;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Reindexes rows when their documents expire. It sleeps until the next expiry that it knows of: one
 * that this gateway wrote, or the earliest that Solr returned when it was last asked.
 *
 * <p>Every gateway does this. The one in charge wakes first, so the others seldom find work.
 */
@ThreadSafe
public final class ExpirySweeper {
  private static final long NEVER = Long.MAX_VALUE;
  private static final Duration MIN_INTERVAL = Duration.ofMillis(250);
  private static final Duration DELAY_IN_CHARGE = Duration.ofMillis(20);
  private static final Duration DELAY_OTHERWISE = Duration.ofMillis(700);
  private static final Duration MAX_SLEEP = Duration.ofMinutes(5);

  private final Supplier<List<SolrIndex>> collections;
  private final Consumer<List<RowKey>> reindex;
  private final BooleanSupplier inCharge;
  private final Clock clock;

  private final RetryingTask task;

  /** The earliest expiry among documents that may not be searchable yet, in epoch seconds. */
  private final AtomicLong uncommittedExpiry = new AtomicLong(0);

  /**
   * Adds a task to the group.
   *
   * @param reindex blocks until Solr has the rows
   */
  public ExpirySweeper(
      Supplier<List<SolrIndex>> collections,
      Consumer<List<RowKey>> reindex,
      BooleanSupplier inCharge,
      TaskGroup tasks,
      Clock clock) {
    this.collections = collections;
    this.reindex = reindex;
    this.inCharge = inCharge;
    this.clock = clock;
    this.task = tasks.add("Expiring rows of", MIN_INTERVAL, this::step);
  }

  /** Records the expiry of a document that has been sent to Solr. */
  public void recordExpiry(long second) {
    if (second < uncommittedExpiry.getAndAccumulate(second, Math::min)) {
      wakeAt(second);
    }
  }

  /**
   * Asks Solr again, since a gateway that has left may have written expiries that no other knows.
   */
  public void refreshFromSolr() {
    uncommittedExpiry.set(0);
    task.wake();
  }

  private void step(RetryingTask self) {
    long nowSecond = Expiry.currentSecond(clock);
    long uncommitted =
        uncommittedExpiry.getAndUpdate(second -> second <= nowSecond ? NEVER : second);
    long next = NEVER;
    try {
      for (SolrIndex collection : collections.get()) {
        next = Math.min(next, sweep(collection, nowSecond, uncommitted <= nowSecond));
      }
    } catch (RuntimeException e) {
      uncommittedExpiry.accumulateAndGet(uncommitted, Math::min);
      throw e;
    }
    wakeAt(Math.min(next, uncommittedExpiry.get()));
  }

  /** Reindexes the collection's expired rows, and returns its next expiry. */
  private long sweep(SolrIndex collection, long nowSecond, boolean commitFirst) {
    if (commitFirst) {
      collection.makeSearchable();
    }
    long next = collection.nextExpiry().orElse(NEVER);
    if (next > nowSecond) {
      return next;
    }
    collection.forEachExpired(nowSecond, reindex);
    // The index's own commit time may be far longer than an expired row may stay in results.
    collection.makeSearchable();
    return collection.nextExpiry().orElse(NEVER);
  }

  private void wakeAt(long second) {
    long nowMillis = clock.millis();
    long latestSecond = nowMillis / 1000 + MAX_SLEEP.toSeconds();
    Duration wait = Duration.ofMillis(Math.min(second, latestSecond) * 1000 - nowMillis);
    task.wakeIn(wait.plus(inCharge.getAsBoolean() ? DELAY_IN_CHARGE : DELAY_OTHERWISE));
  }
}
