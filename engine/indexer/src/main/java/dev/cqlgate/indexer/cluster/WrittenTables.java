package dev.cqlgate.indexer.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The tables that this gateway has written lately. Its report names a table before the first write
 * is forwarded, so the others need rescan no other table if it falls silent. Thread-safe.
 */
final class WrittenTables {
  private static final long KEPT_NANOS = Duration.ofSeconds(30).toNanos();

  private final LongSupplier nanoClock;
  private final Map<UUID, Long> lastWrites = new HashMap<>();
  private final Map<UUID, CompletableFuture<Void>> awaited = new HashMap<>();

  /**
   * What the stored report names for certain. Null where it names nothing, which means any table.
   */
  private @Nullable Set<UUID> reported;

  WrittenTables(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /** Notes a write. The future completes once the stored report allows for it. */
  synchronized CompletableFuture<Void> add(UUID table) {
    lastWrites.put(table, nanoClock.getAsLong());
    return reported == null || reported.contains(table)
        ? CompletableFuture.allOf()
        : awaited.computeIfAbsent(table, absent -> new CompletableFuture<>());
  }

  /**
   * What the next report should name. Any other table must be awaited from now on, since the report
   * may be stored even if its write fails.
   *
   * @param alone whether the gateway has no peer, so that none of its writes should ever wait
   */
  synchronized @Nullable Set<UUID> toReport(boolean alone) {
    long now = nanoClock.getAsLong();
    lastWrites.values().removeIf(time -> now - time > KEPT_NANOS);
    awaited.keySet().retainAll(lastWrites.keySet());
    if (alone) {
      return null;
    }
    Set<UUID> certain = new HashSet<>(lastWrites.keySet());
    if (reported != null) {
      certain.retainAll(reported);
    }
    reported = certain;
    return Set.copyOf(lastWrites.keySet());
  }

  /** Takes the result of {@link #toReport} once it is stored. */
  synchronized void stored(@Nullable Set<UUID> tables) {
    reported = tables;
    for (UUID table : List.copyOf(awaited.keySet())) {
      if (tables == null || tables.contains(table)) {
        requireNonNull(awaited.remove(table)).complete(null);
      }
    }
  }
}
