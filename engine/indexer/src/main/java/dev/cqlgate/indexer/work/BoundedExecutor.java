package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Blocking;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;

/**
 * Limits how many items are processed at once over all jobs, which bounds their memory.
 *
 * <p>A job runs on its caller's thread and on some helper threads, and each item takes a slot. The
 * helpers of all jobs together may take only some of the slots, so that a large job cannot starve a
 * small one. Slots are granted in the order of the requests.
 */
@ThreadSafe
public final class BoundedExecutor {
  private static final int SPARE_SLOTS = 2;

  private final Executor executor;
  private final int maxThreadsPerJob;

  /** The threads that wait for a slot, oldest first. */
  @GuardedBy("this")
  private final List<Role> waiting = new ArrayList<>();

  @GuardedBy("this")
  private int freeSlots;

  /** A helper takes one of these as well as a slot. */
  @GuardedBy("this")
  private int freeHelperPermits;

  /** One thread's part in one job. Compared by identity. */
  private static final class Role {
    final boolean helper;

    Role(boolean helper) {
      this.helper = helper;
    }
  }

  public BoundedExecutor(Executor executor, int maxThreadsPerJob) {
    this.executor = executor;
    this.maxThreadsPerJob = maxThreadsPerJob;
    this.freeSlots = maxThreadsPerJob + SPARE_SLOTS;
    this.freeHelperPermits = maxThreadsPerJob - 1;
  }

  /**
   * Starts the items in order, and waits for them all. After a failure it starts no more, and
   * throws once the running ones have ended.
   *
   * @param count the approximate number of items, so that no helper is started in vain
   */
  public <T> void forEach(Iterator<T> items, long count, Consumer<T> action) {
    Job<T> job = new Job<>(items, action);
    List<CompletableFuture<Void>> helpers = new ArrayList<>();
    try {
      for (int i = 1; i < Math.min(maxThreadsPerJob, count); i++) {
        helpers.add(CompletableFuture.runAsync(() -> work(job, new Role(true)), executor));
      }
      work(job, new Role(false));
    } catch (RejectedExecutionException closed) {
      throw Blocking.stopping();
    } finally {
      Blocking.get(
          CompletableFuture.allOf(helpers.toArray(CompletableFuture<?>[]::new))
              .exceptionally(failure -> null));
    }
    helpers.forEach(Blocking::get);
  }

  /** Takes the slot before the item, so that no item is stuck with a thread that has no slot. */
  private void work(Job<?> job, Role role) {
    while (acquire(job, role)) {
      try {
        job.runNext();
      } finally {
        release(role);
      }
    }
  }

  /**
   * Waits for a slot. Returns false, without one, if the job has no item left. The thread that
   * takes a job's last item releases its slot later, which wakes the job's other threads.
   */
  private synchronized boolean acquire(Job<?> job, Role role) {
    waiting.add(role);
    try {
      while (job.hasNext()) {
        if (isNextInLine(role)) {
          freeSlots--;
          freeHelperPermits -= role.helper ? 1 : 0;
          return true;
        }
        wait();
      }
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Blocking.stopping();
    } finally {
      waiting.remove(role);
      notifyAll();
    }
  }

  @GuardedBy("this")
  private boolean isNextInLine(Role role) {
    for (Role each : waiting) {
      if (!each.helper || freeHelperPermits > 0) {
        return each.equals(role) && freeSlots > 0;
      }
    }
    return false;
  }

  private synchronized void release(Role role) {
    freeSlots++;
    freeHelperPermits += role.helper ? 1 : 0;
    notifyAll();
  }

  @ThreadSafe
  private static final class Job<T> {
    @GuardedBy("this")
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

    void runNext() {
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
