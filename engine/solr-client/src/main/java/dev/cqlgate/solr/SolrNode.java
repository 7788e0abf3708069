package dev.cqlgate.solr;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solr.http.Endpoint;
import java.net.URI;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One configured Solr node and its health as last seen. Writers take its lock; readers need none.
 */
@ThreadSafe
final class SolrNode {
  private static final Logger LOG = LoggerFactory.getLogger(SolrNode.class);

  private final Endpoint endpoint;
  private final Clock clock;
  private volatile @Nullable String problem;
  private volatile boolean unreachable;
  private volatile Set<String> startingCores = Set.of();
  private volatile long degradedUntilNanos;
  private volatile long stateChanges;

  /** Until this is set no failure is logged, because the gateway's start-up check reports it. */
  private volatile boolean hasBeenUp;

  SolrNode(Endpoint endpoint, Clock clock) {
    this.endpoint = endpoint;
    this.clock = clock;
    this.degradedUntilNanos = clock.nanoTime();
  }

  URI url() {
    return endpoint.url();
  }

  Endpoint endpoint() {
    return endpoint;
  }

  boolean isUp() {
    return problem == null;
  }

  /** Whether a connection to it has failed since it last was up, so that it may have restarted. */
  boolean isUnreachable() {
    return unreachable;
  }

  /** Whether its cores must be checked before it counts as up. */
  boolean mayBeStarting() {
    return !hasBeenUp || problem != null || !startingCores.isEmpty();
  }

  Set<String> startingCores() {
    return startingCores;
  }

  /**
   * Whether, at some time since this one, it was down or starting and ZooKeeper may not have shown
   * that.
   */
  boolean wasDegradedSince(long nanos) {
    return degradedUntilNanos - nanos > 0;
  }

  /** How often it has gone down or come back. */
  long stateChanges() {
    return stateChanges;
  }

  synchronized void markUp(Set<String> starting) {
    boolean wasDown = problem != null;
    if (wasDown || !starting.isEmpty() || !startingCores.isEmpty()) {
      degradedUntilNanos = clock.nanoTime() + SolrReplicas.SETTLING_NANOS;
    }
    startingCores = starting;
    hasBeenUp = true;
    unreachable = false;
    if (wasDown) {
      stateChanges = stateChanges + 1;
      problem = null;
      LOG.info("Solr at {} answers again", url());
    }
  }

  synchronized void markDown(String reason, boolean noConnection) {
    if (problem == null) {
      degradedUntilNanos = clock.nanoTime() + SolrReplicas.FAILURE_DETECTION_NANOS;
      stateChanges = stateChanges + 1;
      if (hasBeenUp) {
        LOG.warn("{}", reason);
      }
    }
    problem = reason;
    startingCores = Set.of();
    unreachable = unreachable || noConnection;
  }

  SolrNodeHealth health() {
    return new SolrNodeHealth(url(), Optional.ofNullable(problem));
  }
}
