package dev.cqlgate.write;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes that have not ended yet, such as those of {@link WriteService#execute}. One that began
 * before an index existed has no mark, so a build must wait for it.
 */
@ThreadSafe
public final class InFlightWrites {
  private final Map<Object, CompletableFuture<?>> writes = new ConcurrentHashMap<>();
  private volatile boolean draining;

  /** Completes once every write that began before this call has ended. */
  public CompletableFuture<Void> settled() {
    return CompletableFuture.allOf(writes.values().toArray(CompletableFuture<?>[]::new));
  }

  /** Refuses further writes, and blocks until the others have ended or the time is up. */
  public void drain(Duration timeout) {
    draining = true;
    Blocking.completes(settled(), timeout);
  }

  /** Counts the write before it starts, and so before it reads the catalog. */
  public <T> CompletableFuture<T> track(Supplier<CompletableFuture<T>> write) {
    CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
    Object key = new Object();
    writes.put(key, ended);
    CompletableFuture<T> result =
        draining
            ? failedFuture(
                new RequestException(
                    ErrorKind.UNAVAILABLE, "The gateway is shutting down; use another one"))
            : Futures.catching(write);
    // Returns a copy, so that cancelling it cannot skip the removal.
    return result
        .whenComplete(
            (value, failure) -> {
              writes.remove(key);
              ended.complete(null);
            })
        .copy();
  }
}
