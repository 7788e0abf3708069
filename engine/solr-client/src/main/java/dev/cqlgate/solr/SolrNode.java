package dev.cqlgate.solr;

import java.net.URI;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One Solr node and whether it served last time. Thread-safe. */
final class SolrNode {
  private static final Logger LOG = LoggerFactory.getLogger(SolrNode.class);

  private final URI url;
  private final String basePath;
  private volatile @Nullable String problem;
  private volatile boolean unreachable;
  private volatile Set<String> startingCores = Set.of();
  private volatile long inDoubtUntil = System.nanoTime();
  private volatile long changes;

  /** How a node stands at the start is for whoever starts the gateway to report. */
  private volatile boolean hasAnswered;

  SolrNode(URI url) {
    this.url = url;
    String path = url.getRawPath().replaceAll("/+$", "");
    this.basePath = path.isEmpty() ? "/solr" : path;
  }

  URI url() {
    return url;
  }

  String basePath() {
    return basePath;
  }

  boolean isUp() {
    return problem == null;
  }

  /** Whether a connection to it has failed since it last was up, so that it may have restarted. */
  boolean isUnreachable() {
    return unreachable;
  }

  /** Whether it must be asked for its cores before it counts as up. */
  boolean mayBeStarting() {
    return !hasAnswered || problem != null || !startingCores.isEmpty();
  }

  Set<String> startingCores() {
    return startingCores;
  }

  /** Whether it has gone, or been starting, so lately that ZooKeeper may not tell. */
  boolean wasInDoubtSince(long nanos) {
    return inDoubtUntil - nanos > 0;
  }

  long changes() {
    return changes;
  }

  synchronized void markUp(Set<String> starting) {
    boolean wasDown = problem != null;
    if (wasDown || !starting.isEmpty() || !startingCores.isEmpty()) {
      inDoubtUntil = System.nanoTime() + SolrReplicas.SETTLING_NANOS;
    }
    startingCores = starting;
    hasAnswered = true;
    unreachable = false;
    if (wasDown) {
      changes = changes + 1;
      problem = null;
      LOG.info("Solr at {} answers again", url);
    }
  }

  synchronized void markDown(String reason, boolean noConnection) {
    if (problem == null) {
      inDoubtUntil = System.nanoTime() + SolrReplicas.UNNOTICED_NANOS;
      changes = changes + 1;
      if (hasAnswered) {
        LOG.warn("{}", reason);
      }
    }
    problem = reason;
    startingCores = Set.of();
    unreachable = unreachable || noConnection;
  }

  SolrNodeHealth health() {
    return new SolrNodeHealth(url, Optional.ofNullable(problem));
  }
}
