package dev.cqlgate.indexer.work;

import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Background work that sleeps until it is woken. Its runs never overlap, each sees what the last
 * one wrote, and one that fails is tried again. Thread-safe; no method blocks.
 */
public final class RetryingTask {
  private static final Logger LOG = LoggerFactory.getLogger(RetryingTask.class);
  private static final long NEVER = Long.MAX_VALUE;
  private static final long FIRST_RETRY_NANOS = Duration.ofMillis(100).toNanos();
  private static final long SLOWEST_RETRY_NANOS = Duration.ofSeconds(2).toNanos();

  /** Shorter trouble is usual, as when a table is dropped, and is not worth a line in the log. */
  private static final long QUIET_NANOS = Duration.ofSeconds(5).toNanos();

  /** One run. It may call {@link #wakeIn} to ask for another. */
  @FunctionalInterface
  public interface Step {
    void run(RetryingTask self);
  }

  private final String name;
  private final WorkerPool workers;
  private final long paceNanos;
  private final Step step;
  private final long origin = System.nanoTime();

  private long dueAt = NEVER;
  private long pacedUntil;
  private long retryAt;
  private long plannedAt = NEVER;
  private @Nullable Future<?> plan;
  private boolean running;
  private volatile boolean stopped;

  private int failures;
  private long failingSince;
  private boolean reported;
  private volatile @Nullable String problem;
  private volatile @Nullable StuckCause stuckOn;

  /**
   * Makes a chore that is asleep.
   *
   * @param name starts a sentence, such as "Indexing shop.pets"
   * @param pace the least time from the start of one run to that of the next
   */
  public RetryingTask(String name, WorkerPool workers, Duration pace, Step step) {
    this.name = name;
    this.workers = workers;
    this.paceNanos = pace.toNanos();
    this.step = step;
  }

  /** Asks for a run that starts after this call. */
  public void wake() {
    wakeIn(Duration.ZERO);
  }

  /** Asks for a run within this time. An earlier run uses the request up. */
  public synchronized void wakeIn(Duration delay) {
    dueAt = Math.min(dueAt, now() + Math.max(0, delay.toNanos()));
    plan();
  }

  /** As {@link #wake}, without regard to the pace. */
  public synchronized void hurry() {
    pacedUntil = 0;
    wake();
  }

  /** Starts no further run. */
  public synchronized void stop() {
    stopped = true;
    if (plan != null) {
      plan.cancel(false);
    }
  }

  /** Why the last run failed, if it did. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  /** What its runs have failed on for some seconds, if they have. */
  public Optional<StuckCause> stuckOn() {
    return Optional.ofNullable(stuckOn);
  }

  /** Ends a spell of failures before a long run has ended. Any of the run's threads may call it. */
  public synchronized void progressed() {
    if (reported) {
      LOG.info("{} goes on.", name);
    }
    failures = 0;
    reported = false;
    problem = null;
    stuckOn = null;
  }

  private long now() {
    return System.nanoTime() - origin;
  }

  private void plan() {
    long at = Math.max(dueAt, Math.max(pacedUntil, retryAt));
    if (running || stopped || at >= plannedAt) {
      return;
    }
    if (plan != null) {
      plan.cancel(false);
    }
    plannedAt = at;
    plan = workers.schedule(() -> run(at), at - now());
  }

  private void run(long at) {
    if (!begin(at)) {
      return;
    }
    try {
      step.run(this);
      progressed();
    } catch (CancellationException overtaken) {
      wake();
    } catch (RuntimeException | Error e) {
      // Errors too: with a passing lack of memory an index would otherwise stand still for good.
      failed(e);
    } finally {
      end();
    }
  }

  private synchronized boolean begin(long at) {
    if (running || stopped || at != plannedAt) {
      return false;
    }
    running = true;
    dueAt = NEVER;
    plannedAt = NEVER;
    pacedUntil = now() + paceNanos;
    return true;
  }

  private synchronized void end() {
    running = false;
    if (failures > 0) {
      dueAt = 0;
      retryAt =
          now() + Math.min(SLOWEST_RETRY_NANOS, FIRST_RETRY_NANOS << Math.min(failures - 1, 8));
    }
    plan();
  }

  private synchronized void failed(Throwable failure) {
    if (failures++ == 0) {
      failingSince = now();
    }
    String reason = describe(failure);
    problem = reason;
    StuckCause cause = StuckCause.of(failure);
    boolean lasting = now() - failingSince > QUIET_NANOS;
    stuckOn = lasting ? cause : null;
    if (reported || stopped || workers.isClosed()) {
      return;
    }
    if (cause == StuckCause.INTERNAL || cause == StuckCause.MEMORY) {
      reported = true;
      LOG.error("{} failed, and will be tried again.", name, failure);
    } else if (lasting) {
      reported = true;
      LOG.warn("{} is held up, and will go on by itself. {}", name, reason);
    }
  }

  /** One line that names the back end at fault. */
  public static String describe(Throwable failure) {
    if (failure instanceof SolrUnavailableException) {
      return String.valueOf(failure.getMessage());
    }
    String words = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    if (StuckCause.of(failure) == StuckCause.MEMORY) {
      return "The gateway has run out of memory. Raise -Xmx and -XX:MaxDirectMemorySize.";
    }
    if (failure instanceof DriverException) {
      return "Cassandra: " + words;
    }
    return failure instanceof SolrRefusedException ? "Solr: " + words : failure.toString();
  }
}
