package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Background work that runs when it is woken. Its runs never overlap, and each sees what the last
 * one wrote. A run that fails is retried with exponential backoff, and one that throws a {@link
 * CancellationException} is restarted. No method blocks.
 */
@ThreadSafe
public final class RetryingTask {
  private static final Logger LOG = LoggerFactory.getLogger(RetryingTask.class);
  private static final long NEVER = Long.MAX_VALUE;
  private static final long MIN_RETRY_NANOS = Duration.ofMillis(100).toNanos();
  private static final long MAX_RETRY_NANOS = Duration.ofSeconds(2).toNanos();

  /** Brief failures are normal, as when a table is dropped, so they are not logged. */
  private static final long STUCK_AFTER_NANOS = Duration.ofSeconds(5).toNanos();

  /** One run. It may call {@link #wakeIn} to ask for another. */
  @FunctionalInterface
  public interface Step {
    void run(RetryingTask self);
  }

  private final String name;
  private final Scheduler scheduler;
  private final Clock clock;
  private final long minIntervalNanos;
  private final Step step;
  private final Runnable onFailure;

  /** The other times count from here, so that they can be compared. */
  private final long originNanos;

  @GuardedBy("this")
  private long dueNanos = NEVER;

  @GuardedBy("this")
  private long intervalEndNanos;

  @GuardedBy("this")
  private long retryNanos;

  @GuardedBy("this")
  private long scheduledNanos = NEVER;

  @GuardedBy("this")
  private @Nullable Future<?> scheduledRun;

  @GuardedBy("this")
  private boolean running;

  private volatile boolean stopped;

  @GuardedBy("this")
  private int failures;

  @GuardedBy("this")
  private long firstFailureNanos;

  @GuardedBy("this")
  private boolean logged;

  private volatile @Nullable String problem;
  private volatile @Nullable StuckCause stuckOn;

  /**
   * Creates a task that does nothing until it is woken.
   *
   * @param name starts a sentence, such as "Indexing shop.pets"
   * @param minInterval the minimum time from the start of one run to the start of the next
   */
  public RetryingTask(
      String name, Scheduler scheduler, Clock clock, Duration minInterval, Step step) {
    this(name, scheduler, clock, minInterval, step, () -> {});
  }

  /** As above, with a callback that runs once {@link #problem} shows a failure. */
  RetryingTask(
      String name,
      Scheduler scheduler,
      Clock clock,
      Duration minInterval,
      Step step,
      Runnable onFailure) {
    this.clock = clock;
    this.originNanos = clock.nanoTime();
    this.onFailure = onFailure;
    this.name = name;
    this.scheduler = scheduler;
    this.minIntervalNanos = minInterval.toNanos();
    this.step = step;
  }

  /** Asks for a run that starts after this call. */
  public void wake() {
    wakeIn(Duration.ZERO);
  }

  /** Asks for a run within this time. Any earlier run satisfies the request. */
  public synchronized void wakeIn(Duration delay) {
    dueNanos = Math.min(dueNanos, elapsedNanos() + Math.max(0, delay.toNanos()));
    schedule();
  }

  /** As {@link #wake}, but ignores the minimum interval. A retry's backoff still applies. */
  public synchronized void wakeNow() {
    intervalEndNanos = 0;
    wake();
  }

  /** Starts no further run. */
  public synchronized void stop() {
    stopped = true;
    if (scheduledRun != null) {
      scheduledRun.cancel(false);
    }
  }

  /** Returns why the last run failed, if it did. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  /** Returns the cause, if the runs have been failing for several seconds. */
  public Optional<StuckCause> stuckOn() {
    return Optional.ofNullable(stuckOn);
  }

  /** Clears the failure state before a long run has ended. Any thread may call it. */
  public synchronized void reportProgress() {
    if (logged) {
      LOG.info("{} goes on.", name);
    }
    failures = 0;
    logged = false;
    problem = null;
    stuckOn = null;
  }

  private long elapsedNanos() {
    return clock.nanoTime() - originNanos;
  }

  @GuardedBy("this")
  private void schedule() {
    long atNanos = Math.max(dueNanos, Math.max(intervalEndNanos, retryNanos));
    if (running || stopped || atNanos >= scheduledNanos) {
      return;
    }
    if (scheduledRun != null) {
      scheduledRun.cancel(false);
    }
    scheduledNanos = atNanos;
    scheduledRun = scheduler.schedule(() -> run(atNanos), atNanos - elapsedNanos());
  }

  private void run(long atNanos) {
    if (!begin(atNanos)) {
      return;
    }
    try {
      step.run(this);
      reportProgress();
    } catch (CancellationException superseded) {
      wake();
    } catch (RuntimeException | Error e) {
      // Errors are retried too, or a brief lack of memory would stop indexing for good.
      recordFailure(e);
      onFailure.run();
    } finally {
      end();
    }
  }

  private synchronized boolean begin(long atNanos) {
    if (running || stopped || atNanos != scheduledNanos) {
      return false;
    }
    running = true;
    dueNanos = NEVER;
    scheduledNanos = NEVER;
    intervalEndNanos = elapsedNanos() + minIntervalNanos;
    return true;
  }

  private synchronized void end() {
    running = false;
    if (failures > 0) {
      dueNanos = 0;
      retryNanos =
          elapsedNanos() + Math.min(MAX_RETRY_NANOS, MIN_RETRY_NANOS << Math.min(failures - 1, 8));
    }
    schedule();
  }

  private synchronized void recordFailure(Throwable failure) {
    if (failures++ == 0) {
      firstFailureNanos = elapsedNanos();
    }
    String reason = FailureText.describe(failure);
    problem = reason;
    StuckCause cause = StuckCause.of(failure);
    boolean stuck = elapsedNanos() - firstFailureNanos > STUCK_AFTER_NANOS;
    stuckOn = stuck ? cause : null;
    if (logged || stopped || scheduler.isClosed()) {
      return;
    }
    if (cause == StuckCause.INTERNAL || cause == StuckCause.MEMORY) {
      logged = true;
      LOG.error("{} failed, and will be tried again.", name, failure);
    } else if (stuck) {
      logged = true;
      LOG.warn("{} is held up, and will go on by itself. {}", name, reason);
    }
  }
}
