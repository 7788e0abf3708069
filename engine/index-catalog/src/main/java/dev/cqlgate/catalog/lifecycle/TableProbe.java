package dev.cqlgate.catalog.lifecycle;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DefaultConsistencyLevel;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.ServiceGrants;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Small reads of users' tables, as the service account. */
@ThreadSafe
final class TableProbe {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final SimpleStatement TRUNCATIONS =
      SimpleStatement.newInstance("SELECT truncated_at FROM system.local").setTimeout(TIMEOUT);

  private final CqlSession session;
  private final ServiceGrants grants;

  TableProbe(CqlSession session) {
    this.session = session;
    this.grants = new ServiceGrants(session);
  }

  /** Refuses an index that could never be filled, or only with masked values. */
  void requireIndexable(IndexSchema schema) {
    Optional<String> missing =
        grants.missingSelect(schema.table()).or(() -> grants.missingUnmask(schema));
    if (missing.isPresent()) {
      throw new LifecycleException(missing.get());
    }
  }

  /**
   * Whether the table has no rows. False if that cannot be told quickly, as in a table full of
   * tombstones.
   */
  boolean isCertainlyEmpty(TableShape table) {
    String select =
        "SELECT %s FROM %s LIMIT 1"
            .formatted(table.partitionKey().get(0).asCql(), table.id().asCql());
    try {
      SimpleStatement everywhere =
          SimpleStatement.newInstance(select).setConsistencyLevel(DefaultConsistencyLevel.ALL);
      return session.execute(everywhere.setTimeout(TIMEOUT)).one() == null;
    } catch (DriverException e) {
      return false;
    }
  }

  /** When each table was last truncated, by its id, by the clock of whichever node replies. */
  Map<UUID, Long> truncations() {
    return truncations(session.execute(TRUNCATIONS).one());
  }

  /** The latest time that any node gives for a table's last TRUNCATE; zero if there was none. */
  long lastTruncation(TableShape table) {
    List<CompletableFuture<Map<UUID, Long>>> replies =
        session.getMetadata().getNodes().values().stream()
            .filter(node -> node.getOpenConnections() > 0)
            .map(
                node ->
                    session
                        .executeAsync(TRUNCATIONS.setNode(node))
                        .thenApply(rows -> truncations(rows.one()))
                        .exceptionally(silent -> Map.of())
                        .toCompletableFuture())
            .toList();
    return replies.stream()
        .mapToLong(reply -> reply.join().getOrDefault(table.uuid(), 0L))
        .max()
        .orElse(0);
  }

  /** Each record is a commit log position followed by the time. */
  private static Map<UUID, Long> truncations(@Nullable Row local) {
    Map<UUID, Long> times = new HashMap<>();
    requireNonNull(requireNonNull(local).getMap(0, UUID.class, ByteBuffer.class))
        .forEach((table, record) -> times.put(table, record.getLong(record.limit() - Long.BYTES)));
    return times;
  }
}
