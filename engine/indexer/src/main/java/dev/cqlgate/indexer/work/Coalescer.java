package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a blocking call for one key at a time. Requests that arrive during a call share the next
 * one, so every result was computed after its request, and each key uses one thread at most.
 */
@ThreadSafe
public final class Coalescer<K, V> {
  private final Function<K, V> call;
  private final Executor executor;

  @GuardedBy("this")
  private final Map<K, CompletableFuture<V>> queued = new HashMap<>();

  @GuardedBy("this")
  private final Set<K> running = new HashSet<>();

  public Coalescer(Function<K, V> call, Executor executor) {
    this.call = call;
    this.executor = executor;
  }

  public synchronized CompletableFuture<V> request(K key) {
    if (!running.contains(key)) {
      executor.execute(() -> runQueued(key));
      running.add(key);
    }
    return queued.computeIfAbsent(key, absent -> new CompletableFuture<>()).copy();
  }

  private void runQueued(K key) {
    for (CompletableFuture<V> next = take(key); next != null; next = take(key)) {
      try {
        next.complete(call.apply(key));
      } catch (RuntimeException | Error e) {
        next.completeExceptionally(e);
      }
    }
  }

  private synchronized @Nullable CompletableFuture<V> take(K key) {
    CompletableFuture<V> next = queued.remove(key);
    if (next == null) {
      running.remove(key);
    }
    return next;
  }
}
