package dev.cqlgate.gateway.http.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.gateway.http.HttpError;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/**
 * Gives out a bounded number of permits, in order of arrival. A permit stands for a request, or for
 * a byte of one. Confined to the event loop.
 */
final class RequestLimiter {
  private record Wait(long permits, CompletableFuture<Void> granted) {}

  private final int maxWaiting;
  private final Queue<Wait> waiting = new ArrayDeque<>();
  private long freePermits;

  RequestLimiter(long permits, int maxWaiting) {
    this.freePermits = permits;
    this.maxWaiting = maxWaiting;
  }

  /**
   * Completes when the caller has the permits, which it must release, unless it cancels the wait.
   * Throws a 503 if the queue is full.
   */
  CompletableFuture<Void> acquire(long permits) {
    if (waiting.isEmpty() && permits <= freePermits) {
      freePermits -= permits;
      return completedFuture(null);
    }
    if (waiting.size() >= maxWaiting) {
      throw HttpError.overloaded();
    }
    Wait wait = new Wait(permits, new CompletableFuture<>());
    waiting.add(wait);
    return wait.granted();
  }

  void release(long permits) {
    freePermits += permits;
    for (Wait next = waiting.peek(); next != null; next = waiting.peek()) {
      if (next.granted().isCancelled()) {
        waiting.remove();
      } else if (next.permits() <= freePermits) {
        waiting.remove();
        freePermits -= next.permits();
        next.granted().complete(null);
      } else {
        return;
      }
    }
  }
}
