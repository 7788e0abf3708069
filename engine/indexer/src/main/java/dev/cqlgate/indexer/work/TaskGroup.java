package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The background tasks of one table, which start and stop together. */
@ThreadSafe
public final class TaskGroup {
  private final String subject;
  private final Scheduler scheduler;
  private final Clock clock;
  private final Signal changes;
  private final List<RetryingTask> tasks = new CopyOnWriteArrayList<>();
  private volatile boolean stopped;

  /**
   * Creates an empty group.
   *
   * @param subject ends the name of each task, such as "shop.pets"
   * @param changes is fired when a task fails, and when the group stops
   */
  public TaskGroup(String subject, Scheduler scheduler, Clock clock, Signal changes) {
    this.subject = subject;
    this.scheduler = scheduler;
    this.clock = clock;
    this.changes = changes;
  }

  /**
   * Adds a task. Call it before {@link #start}.
   *
   * @param activity starts the task's name, such as "Indexing"
   */
  public RetryingTask add(String activity, Duration minInterval, RetryingTask.Step step) {
    RetryingTask task =
        new RetryingTask(
            activity + " " + subject, scheduler, clock, minInterval, step, changes::fire);
    tasks.add(task);
    return task;
  }

  public void start() {
    tasks.forEach(RetryingTask::wake);
  }

  public void stop() {
    stopped = true;
    tasks.forEach(RetryingTask::stop);
    changes.fire();
  }

  /**
   * Returns the signal by which the tasks announce progress, and the group failures and its stop.
   */
  public Signal changes() {
    return changes;
  }

  public boolean isStopped() {
    return stopped;
  }

  /** Returns the first {@link RetryingTask#problem}, in the order of addition. Takes no lock. */
  public Optional<String> problem() {
    for (RetryingTask task : tasks) {
      Optional<String> problem = task.problem();
      if (problem.isPresent()) {
        return problem;
      }
    }
    return Optional.empty();
  }

  /** Returns the first {@link RetryingTask#stuckOn}. Takes no lock. */
  public Optional<StuckCause> stuckOn() {
    return tasks.stream().flatMap(task -> task.stuckOn().stream()).findFirst();
  }
}
