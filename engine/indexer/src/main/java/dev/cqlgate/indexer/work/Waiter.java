package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Waits for conditions without polling, and without holding a thread. A condition is evaluated at
 * first, and again after any of the waiter's signals has fired. It must therefore depend only on
 * state whose changes those signals announce.
 *
 * <p>No wake-up is lost: a wait subscribes before its first evaluation, and a signal that fires
 * during an evaluation causes another one.
 */
@ThreadSafe
public final class Waiter {
  private final Scheduler scheduler;
  private final List<Signal> signals;

  public Waiter(Scheduler scheduler, List<Signal> signals) {
    this.scheduler = scheduler;
    this.signals = List.copyOf(signals);
  }

  /** Returns a waiter that this signal wakes as well. */
  public Waiter alsoOn(Signal signal) {
    return new Waiter(scheduler, Stream.concat(signals.stream(), Stream.of(signal)).toList());
  }

  /**
   * Returns a future that completes once the condition holds. It fails if the condition throws or
   * the scheduler closes. Cancel it to end the wait.
   *
   * @param condition runs on the scheduler's threads, on one at a time, and may block
   */
  public CompletableFuture<Void> until(BooleanSupplier condition) {
    return new Wait(condition).start();
  }

  private final class Wait {
    private final BooleanSupplier condition;
    private final CompletableFuture<Void> result = new CompletableFuture<>();

    /** The wake-ups that no finished evaluation covers. One is queued or running while positive. */
    private final AtomicInteger wakeUps = new AtomicInteger();

    Wait(BooleanSupplier condition) {
      this.condition = condition;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
    CompletableFuture<Void> start() {
      Runnable wake = this::wake;
      Runnable abort = () -> result.completeExceptionally(Blocking.stopping());
      signals.forEach(signal -> signal.subscribe(wake));
      scheduler.closeSignal().subscribe(abort);
      result.whenComplete(
          (done, failure) -> {
            signals.forEach(signal -> signal.unsubscribe(wake));
            scheduler.closeSignal().unsubscribe(abort);
          });
      if (scheduler.isClosed()) {
        abort.run();
      } else {
        wake();
      }
      return result;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Every outcome is passed to the result.
    private void wake() {
      if (wakeUps.getAndIncrement() == 0) {
        scheduler.schedule(this::evaluate, 0);
      }
    }

    private void evaluate() {
      try {
        int covered;
        do {
          covered = wakeUps.get();
          if (result.isDone() || condition.getAsBoolean()) {
            result.complete(null);
            return;
          }
        } while (wakeUps.addAndGet(-covered) > 0);
      } catch (RuntimeException | Error e) {
        result.completeExceptionally(e);
      }
    }
  }
}
