package dev.cqlgate.indexer.work;

import dev.cqlgate.concurrent.Blocking;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Works on a fixed number of items at a time, over all its callers, which bounds their memory. A
 * few seats are kept for each caller's first thread, so a large job cannot shut out a small one.
 */
public final class BoundedExecutor {
  private static final int SPARE_SEATS = 2;
  private static final Duration RECHECK = Duration.ofMillis(10);

  private final WorkerPool workers;
  private final int size;
  private final Semaphore seats;

  /** A caller's further threads need one of these as well as a seat. */
  private final Semaphore helperSeats;

  /** One caller has at most {@code size} threads. */
  public BoundedExecutor(WorkerPool workers, int size) {
    this.workers = workers;
    this.size = size;
    this.seats = new Semaphore(size + SPARE_SEATS, true);
    this.helperSeats = new Semaphore(size - 1, true);
  }

  /**
   * Starts the items in order, and waits for them all. After a failure it starts no more.
   *
   * @param count about how many items there are, so that no thread is woken in vain
   */
  public <T> void forEach(Iterator<T> items, long count, Consumer<T> action) {
    Job<T> job = new Job<>(items, action);
    AtomicBoolean hasFirst = new AtomicBoolean();
    workers.inParallel(
        (int) Math.min(size, count),
        () -> {
          boolean helper = hasFirst.getAndSet(true);
          while (job.hasNext()) {
            // An item is taken only once it has a seat, so none waits behind another job's.
            Runnable seated =
                () ->
                    Blocking.holdingIfFree(
                        seats, helper ? RECHECK : ChronoUnit.CENTURIES.getDuration(), job::doNext);
            if (helper) {
              Blocking.holdingIfFree(helperSeats, RECHECK, seated);
            } else {
              seated.run();
            }
          }
        });
  }

  private static final class Job<T> {
    private final Iterator<T> items;
    private final Consumer<T> action;
    private volatile boolean failed;

    Job(Iterator<T> items, Consumer<T> action) {
      this.items = items;
      this.action = action;
    }

    synchronized boolean hasNext() {
      return !failed && items.hasNext();
    }

    void doNext() {
      try {
        take().ifPresent(action);
      } catch (RuntimeException | Error e) {
        failed = true;
        throw e;
      }
    }

    private synchronized Optional<T> take() {
      return hasNext() ? Optional.of(items.next()) : Optional.empty();
    }
  }
}
