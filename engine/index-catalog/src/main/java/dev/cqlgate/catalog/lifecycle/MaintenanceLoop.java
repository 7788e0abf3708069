package dev.cqlgate.catalog.lifecycle;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.DriverException;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that runs both reconcilers: at once after each change to the catalog, and at an
 * interval, since Solr and Cassandra send no event for a lost collection or a TRUNCATE.
 */
@ThreadSafe
final class MaintenanceLoop implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MaintenanceLoop.class);
  private static final Duration RECHECK_INTERVAL = Duration.ofSeconds(1);

  /** Lets a script's statements share one round of checks. */
  private static final Duration MIN_PAUSE = Duration.ofMillis(250);

  private final TableReconciler tables;
  private final SolrReconciler solr;
  private final Duration interval;
  private final Semaphore wakeUps = new Semaphore(0);
  private final Map<TableId, TableShape> truncated = new ConcurrentHashMap<>();
  private final Thread thread = new DaemonThreads("index-upkeep").newThread(this::run);

  // Only the loop's thread uses these two.
  private final FaultDebouncer failures;
  private final Set<String> logged = new HashSet<>();

  private volatile boolean closed;

  MaintenanceLoop(TableReconciler tables, SolrReconciler solr, Duration interval, Clock clock) {
    this.tables = tables;
    this.solr = solr;
    this.interval = interval;
    this.failures = new FaultDebouncer(clock);
  }

  void start() {
    thread.start();
  }

  void wake() {
    wakeUps.release();
  }

  /** Handles a TRUNCATE before the next round of checks. Several of one table are handled once. */
  void onTruncate(TableShape table) {
    truncated.put(table.id(), table);
    wake();
  }

  private void run() {
    try {
      while (!closed) {
        for (TableId id : List.copyOf(truncated.keySet())) {
          TableShape table = requireNonNull(truncated.remove(id));
          attempt(() -> tables.onTruncate(table));
        }
        attempt(() -> tables.reconcile(this::attempt));
        attempt(() -> solr.reconcile(this::attempt));
        failures.startRound();
        boolean recheck = solr.needsEarlyRecheck() && RECHECK_INTERVAL.compareTo(interval) < 0;
        if (wakeUps.tryAcquire(
            (recheck ? RECHECK_INTERVAL : interval).toMillis(), TimeUnit.MILLISECONDS)) {
          Thread.sleep(MIN_PAUSE.toMillis());
          wakeUps.drainPermits();
        }
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  /** Runs a job, and only logs its failure, since a later round finds the same work again. */
  private void attempt(Runnable job) {
    if (closed) {
      return;
    }
    try {
      job.run();
    } catch (CancellationException
        | SupersededException
        | LifecycleException
        | SolrUnavailableException
        | DriverException e) {
      // Another gateway was first, or there is an outage, which is logged where it is first seen.
      LOG.debug("Index upkeep has to wait", e);
    } catch (RuntimeException e) {
      // Gateways race to delete the same things, so only a failure that lasts is worth a warning.
      String problem = e.toString();
      if (failures.hasLasted(problem, SolrReconciler.SETTLING_TIME) && logged.add(problem)) {
        LOG.warn("Index upkeep keeps failing", e);
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }
}
