package dev.cqlgate.solrapi.update;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Keeps the promises of {@code commitWithin}. Each table has one timer at most, set for its
 * earliest promise, since a commit covers every earlier write.
 */
@ThreadSafe
final class CommitTimers {
  private record Pending(long dueNanos, CompletableFuture<Boolean> due) {}

  private final Consumer<TableId> commit;
  private final Clock clock;

  @GuardedBy("this")
  private final Map<TableId, Pending> timers = new HashMap<>();

  /** The action must not block. */
  CommitTimers(Consumer<TableId> commit, Clock clock) {
    this.commit = commit;
    this.clock = clock;
  }

  /** Starts a commit when half the time has passed, which leaves the rest for the commit itself. */
  @SuppressWarnings("FutureReturnValueIgnored") // The timer cannot fail.
  synchronized void promise(TableId table, Duration within) {
    long delayNanos = within.toNanos() / 2;
    Pending timer = new Pending(clock.nanoTime() + delayNanos, new CompletableFuture<>());
    Pending running = timers.get(table);
    if (running != null && running.dueNanos - timer.dueNanos <= 0) {
      return;
    } else if (running != null) {
      // Completing it takes its task out of the scheduler's queue.
      running.due.complete(false);
    }
    timers.put(table, timer);
    timer.due.thenAccept(due -> fire(table, timer, due));
    timer.due.completeOnTimeout(true, delayNanos, TimeUnit.NANOSECONDS);
  }

  private synchronized void fire(TableId table, Pending timer, boolean due) {
    if (due && timers.remove(table, timer)) {
      commit.accept(table);
    }
  }
}
