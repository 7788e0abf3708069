package dev.cqlgate.gateway.http.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.gateway.http.HttpError;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/**
 * Gives a permit to a bounded number of requests, in order of arrival. Confined to the event loop.
 */
final class RequestLimiter {
  private final int maxWaiting;
  private final Queue<CompletableFuture<Void>> waiting = new ArrayDeque<>();
  private int freePermits;

  RequestLimiter(int maxRunning, int maxWaiting) {
    this.freePermits = maxRunning;
    this.maxWaiting = maxWaiting;
  }

  /**
   * Completes when the request has a permit, which it must release. Throws a 503 if the queue is
   * full.
   */
  CompletableFuture<Void> acquire() {
    if (freePermits > 0) {
      freePermits--;
      return completedFuture(null);
    }
    if (waiting.size() >= maxWaiting) {
      throw HttpError.overloaded();
    }
    CompletableFuture<Void> permit = new CompletableFuture<>();
    waiting.add(permit);
    return permit;
  }

  void release() {
    CompletableFuture<Void> next = waiting.poll();
    if (next == null) {
      freePermits++;
    } else {
      next.complete(null);
    }
  }
}
