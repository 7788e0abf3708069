package dev.cqlgate.solr;

import static java.util.Objects.requireNonNull;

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
 * a driver waits for CREATE SEARCH INDEX, so the requests that follow wait instead. Thread-safe.
 */
public final class PendingCollections {
  private final Map<String, CompletableFuture<Void>> births = new ConcurrentHashMap<>();

  PendingCollections() {}

  /** Holds back requests to exactly these collections, and lets those to all others go. */
  public synchronized void are(Set<String> collections) {
    collections.forEach(name -> births.computeIfAbsent(name, unused -> new CompletableFuture<>()));
    for (String name : Set.copyOf(births.keySet())) {
      if (!collections.contains(name)) {
        requireNonNull(births.remove(name)).complete(null);
      }
    }
  }

  /** Lets the requests to a collection go as soon as Solr has it, before the catalog says so. */
  public synchronized void created(String collection) {
    CompletableFuture<Void> waiting =
        births.replace(collection, CompletableFuture.completedFuture(null));
    if (waiting != null) {
      waiting.complete(null);
    }
  }

  /**
   * Fails the requests to a collection that is held back, until it is created after all.
   *
   * @return whether they were merely waiting until now
   */
  public synchronized boolean failed(String collection, String reason) {
    RuntimeException failure =
        new SolrUnavailableException(
            Reason.NOT_READY,
            "Solr has not created the index's collection; the gateway keeps trying. " + reason);
    CompletableFuture<Void> waiting =
        births.replace(collection, CompletableFuture.failedFuture(failure));
    return waiting != null && waiting.completeExceptionally(failure);
  }

  /** Sends a request once its collection exists. The future fails as the request's own would. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed to the result.
  <T> CompletableFuture<T> afterCreation(
      String collection, Duration timeout, Supplier<CompletableFuture<T>> request) {
    CompletableFuture<Void> birth = births.get(collection);
    if (birth == null) {
      return request.get();
    }
    CompletableFuture<T> result = new CompletableFuture<>();
    birth
        .copy()
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .thenCompose(born -> request.get())
        .whenComplete(
            (reply, failure) -> {
              if (failure == null) {
                result.complete(reply);
              } else {
                result.completeExceptionally(
                    explained(requireNonNull(failure.getCause()), timeout));
              }
            });
    return result;
  }

  private static Throwable explained(Throwable failure, Duration timeout) {
    return failure instanceof TimeoutException
        ? new SolrUnavailableException(
            Reason.TIMED_OUT,
            "Solr was still creating the index's collection after %d ms."
                .formatted(timeout.toMillis()))
        : failure;
  }
}
