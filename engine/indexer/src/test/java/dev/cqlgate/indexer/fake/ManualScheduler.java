package dev.cqlgate.indexer.fake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.indexer.work.Scheduler;
import dev.cqlgate.indexer.work.Signal;
import java.time.Duration;
import java.util.Comparator;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;

/** Runs tasks on the test's thread, when the test says so, and by a manual clock. */
public final class ManualScheduler implements Scheduler {
  private static final int MAX_TASKS_PER_INSTANT = 10_000;

  private record Task(long dueNanos, long sequence, FutureTask<?> future) {}

  private final ManualClock clock = new ManualClock();
  private final Signal closeSignal = new Signal();
  private final AtomicLong sequence = new AtomicLong();
  private final Queue<Task> tasks =
      new PriorityBlockingQueue<>(
          16, Comparator.comparingLong(Task::dueNanos).thenComparingLong(Task::sequence));
  private volatile boolean closed;

  public ManualClock clock() {
    return clock;
  }

  /** Runs all that is due, without moving the clock. Fails if the tasks keep waking each other. */
  public void runDueTasks() {
    for (int count = 0; !closed && isDueBy(clock.nanoTime()); count++) {
      assertThat(count).as("tasks run in one instant").isLessThan(MAX_TASKS_PER_INSTANT);
      FutureTask<?> task = tasks.remove().future();
      task.run();
      if (!task.isCancelled()) {
        assertThat(task).succeedsWithin(Duration.ZERO);
      }
    }
  }

  /** Moves the clock, and runs each task at the time that it is due. */
  public void advance(Duration time) {
    long endNanos = clock.nanoTime() + time.toNanos();
    runDueTasks();
    while (!closed && isDueBy(endNanos)) {
      clock.advance(Duration.ofNanos(tasks.element().dueNanos() - clock.nanoTime()));
      runDueTasks();
    }
    clock.advance(Duration.ofNanos(endNanos - clock.nanoTime()));
  }

  public void close() {
    closed = true;
    closeSignal.fire();
  }

  private boolean isDueBy(long nanos) {
    return !tasks.isEmpty() && tasks.element().dueNanos() <= nanos;
  }

  @Override
  public void execute(Runnable task) {
    if (closed) {
      throw new RejectedExecutionException();
    }
    tasks.add(new Task(clock.nanoTime(), sequence.getAndIncrement(), new FutureTask<>(task, null)));
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    FutureTask<?> future = new FutureTask<>(task, null);
    tasks.add(
        new Task(clock.nanoTime() + Math.max(0, delayNanos), sequence.getAndIncrement(), future));
    return future;
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public Signal closeSignal() {
    return closeSignal;
  }
}
