package dev.cqlgate.indexer.cluster;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * A logical clock that shows, without comparing wall clocks, that a heartbeat was made after a
 * given moment.
 *
 * <p>Each gateway publishes the highest round that it has read, or at most one more. So a heartbeat
 * two rounds above the current highest was made after reading one that has not been written yet. A
 * gateway that needs such heartbeats raises its own round until it gets there, and the others
 * follow.
 */
@ThreadSafe
final class Rounds {
  private final Queue<CompletableFuture<Long>> requests = new ConcurrentLinkedQueue<>();

  @GuardedBy("this")
  private long current;

  @GuardedBy("this")
  private long target;

  /** See {@link Group#requestRound}. Takes no lock. */
  CompletableFuture<Long> request() {
    CompletableFuture<Long> request = new CompletableFuture<>();
    requests.add(request);
    return request;
  }

  /** Returns the open requests. Call it before a read, which can serve only these. */
  List<CompletableFuture<Long>> openRequests() {
    requests.removeIf(CompletableFuture::isDone);
    return new ArrayList<>(requests);
  }

  /** Advances after a read that found this highest round, and completes the requests it serves. */
  void advance(long highest, List<CompletableFuture<Long>> served, boolean hasRunningPeers) {
    synchronized (this) {
      if (!served.isEmpty() && hasRunningPeers) {
        target = highest + 2;
      }
      current = Math.max(current, highest < target ? highest + 1 : highest);
    }
    served.forEach(request -> request.complete(highest + 2));
  }

  /** Returns the round to publish. */
  synchronized long current() {
    return current;
  }

  synchronized boolean isBelowTarget() {
    return current < target;
  }
}
