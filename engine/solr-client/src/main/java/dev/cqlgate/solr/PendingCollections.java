package dev.cqlgate.solr;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Collections that are in use before Solr has finished creating them. Creation can take longer than
 * a driver waits for CREATE SEARCH INDEX, so the requests that follow wait instead.
 */
@ThreadSafe
public final class PendingCollections {
  /** Changed under the lock, and read without it. */
  private final Map<String, CompletableFuture<Void>> creations = new ConcurrentHashMap<>();

  PendingCollections() {}

  /** Holds back requests to exactly these collections, and releases those to all others. */
  public synchronized void replaceAll(Set<String> collections) {
    collections.forEach(
        name -> creations.computeIfAbsent(name, unused -> new CompletableFuture<>()));
    for (String name : Set.copyOf(creations.keySet())) {
      if (!collections.contains(name)) {
        requireNonNull(creations.remove(name)).complete(null);
      }
    }
  }

  /** Releases the requests to a collection as soon as Solr has it, before the catalog says so. */
  public synchronized void markCreated(String collection) {
    CompletableFuture<Void> waiting =
        creations.replace(collection, CompletableFuture.completedFuture(null));
    if (waiting != null) {
      waiting.complete(null);
    }
  }

  /**
   * Fails the requests to a collection that is held back, until it is created after all.
   *
   * @return whether this is the first failure since it was held back
   */
  public synchronized boolean markFailed(String collection, String reason) {
    RuntimeException failure =
        new SolrUnavailableException(
            Reason.NOT_READY,
            "Solr has not created the index's collection; the gateway keeps trying. " + reason);
    CompletableFuture<Void> waiting =
        creations.replace(collection, CompletableFuture.failedFuture(failure));
    return waiting != null && waiting.completeExceptionally(failure);
  }

  /** Sends a request once its collection exists. The future fails as the request's own would. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed to the result.
  <T> CompletableFuture<T> afterCreation(
      String collection, Duration timeout, Supplier<CompletableFuture<T>> request) {
    CompletableFuture<Void> creation = creations.get(collection);
    if (creation == null) {
      return request.get();
    }
    CompletableFuture<T> result = new CompletableFuture<>();
    creation
        .copy()
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .thenCompose(created -> request.get())
        .whenComplete(
            (reply, failure) -> {
              if (failure == null) {
                result.complete(reply);
              } else {
                result.completeExceptionally(
                    describeTimeout(requireNonNull(failure.getCause()), timeout));
              }
            });
    return result;
  }

  private static Throwable describeTimeout(Throwable failure, Duration timeout) {
    return failure instanceof TimeoutException
        ? new SolrUnavailableException(
            Reason.TIMED_OUT,
            "Solr was still creating the index's collection after %d ms."
                .formatted(timeout.toMillis()))
        : failure;
  }
}
