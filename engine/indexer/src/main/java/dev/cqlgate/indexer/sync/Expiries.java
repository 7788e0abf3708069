package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.transfer.SolrIndex;
import dev.cqlgate.indexer.work.RetryingTask;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * Has rows read again when their documents expire. It sleeps until the next expiry that it knows
 * of: one that this gateway wrote, or the earliest that Solr named when last asked.
 *
 * <p>Every gateway does this, but the one in charge goes first, so the others seldom find work.
 */
final class Expiries {
  private static final long NEVER = Long.MAX_VALUE;
  private static final Duration PACE = Duration.ofMillis(250);
  private static final Duration FIRST_IN_LINE = Duration.ofMillis(20);
  private static final Duration SECOND_IN_LINE = Duration.ofMillis(700);
  private static final Duration LONGEST_SLEEP = Duration.ofMinutes(5);

  private final TableSync table;
  private final BooleanSupplier inCharge;
  private final RetryingTask chore;

  /** The earliest expiry among documents that Solr may not show yet, in epoch seconds. */
  private final AtomicLong unseen = new AtomicLong(0);

  Expiries(TableSync table, BooleanSupplier inCharge) {
    this.table = table;
    this.inCharge = inCharge;
    this.chore = table.chore("Expiring rows of", PACE, this::step);
  }

  /** Notes the expiry of a document that has been sent to Solr. */
  void expect(long second) {
    if (second < unseen.getAndAccumulate(second, Math::min)) {
      wakeFor(second);
    }
  }

  /** Asks Solr afresh: a gateway that is gone may have written expiries that no other knows. */
  void relearn() {
    unseen.set(0);
    chore.wake();
  }

  private void step(RetryingTask self) {
    long now = System.currentTimeMillis() / 1000;
    long taken = unseen.getAndUpdate(second -> second <= now ? NEVER : second);
    long next = NEVER;
    try {
      List<RowIndexer> copiers = table.copiers();
      for (RowIndexer copier : copiers) {
        next = Math.min(next, sweep(copier.index(), now, taken <= now));
      }
    } catch (RuntimeException e) {
      unseen.accumulateAndGet(taken, Math::min);
      throw e;
    }
    wakeFor(Math.min(next, unseen.get()));
  }

  /** Returns the collection's next expiry. */
  private long sweep(SolrIndex index, long now, boolean hasUnseen) {
    if (hasUnseen) {
      index.makeSearchable();
    }
    long next = index.nextExpiry().orElse(NEVER);
    if (next > now) {
      return next;
    }
    index.forEachExpired(now, table::refresh);
    // The index's own commit time may be far longer than an expired row may stay.
    index.makeSearchable();
    return index.nextExpiry().orElse(NEVER);
  }

  private void wakeFor(long second) {
    long nowMillis = System.currentTimeMillis();
    long farthest = nowMillis / 1000 + LONGEST_SLEEP.toSeconds();
    Duration wait = Duration.ofMillis(Math.min(second, farthest) * 1000 - nowMillis);
    chore.wakeIn(wait.plus(inCharge.getAsBoolean() ? FIRST_IN_LINE : SECOND_IN_LINE));
  }
}
