package dev.cqlgate.indexer.cluster;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The tables that this gateway has written recently. Its heartbeat names a table before the first
 * write to it is sent, so if the gateway goes silent, the others need to rescan only those tables.
 */
@ThreadSafe
final class WrittenTables {
  private static final long RETENTION_NANOS = Duration.ofSeconds(30).toNanos();

  private final Clock clock;

  @GuardedBy("this")
  private final Map<UUID, Long> lastWriteNanos = new HashMap<>();

  @GuardedBy("this")
  private final Map<UUID, CompletableFuture<Void>> awaited = new HashMap<>();

  /**
   * The tables that the stored heartbeat is sure to name. Null if it has no list, which means any.
   */
  @GuardedBy("this")
  private @Nullable Set<UUID> published;

  WrittenTables(Clock clock) {
    this.clock = clock;
  }

  /** Records a write. The future completes once the stored heartbeat covers its table. */
  synchronized CompletableFuture<Void> add(UUID table) {
    lastWriteNanos.put(table, clock.nanoTime());
    return published == null || published.contains(table)
        ? CompletableFuture.allOf()
        : awaited.computeIfAbsent(table, absent -> new CompletableFuture<>());
  }

  /**
   * Returns the tables that the next heartbeat should name. From now on a write to any other must
   * wait, since that heartbeat may be stored even if its write fails.
   *
   * @param alone whether the gateway has no peer; the result is then null, so that no write waits
   */
  synchronized @Nullable Set<UUID> forNextHeartbeat(boolean alone) {
    long nowNanos = clock.nanoTime();
    lastWriteNanos.values().removeIf(time -> nowNanos - time > RETENTION_NANOS);
    awaited.keySet().retainAll(lastWriteNanos.keySet());
    if (alone) {
      return null;
    }
    Set<UUID> certain = new HashSet<>(lastWriteNanos.keySet());
    if (published != null) {
      certain.retainAll(published);
    }
    published = certain;
    return Set.copyOf(lastWriteNanos.keySet());
  }

  /** Records that a heartbeat with this result of {@link #forNextHeartbeat} has been stored. */
  synchronized void stored(@Nullable Set<UUID> tables) {
    published = tables;
    for (UUID table : List.copyOf(awaited.keySet())) {
      if (tables == null || tables.contains(table)) {
        requireNonNull(awaited.remove(table)).complete(null);
      }
    }
  }
}
