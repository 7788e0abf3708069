package dev.cqlgate.indexer.transfer;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.BatchableStatement;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import dev.cqlgate.catalog.CatalogException;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.OwnTable;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import dev.cqlgate.indexer.cassandra.DowngradingRequests.Answer;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Cassandra table of the expiry times that CQL cannot select, taken from the writes that set
 * them. Every method blocks. Thread-safe.
 *
 * <p>An entry says only that a row may change within a window of seconds, so a needless one costs a
 * read and does no harm. For that reason a hash can stand for the key, and nothing is deleted.
 */
public final class ExpiryTable {
  /** Cassandra runs a write a little after its mark is made, and counts whole seconds. */
  public static final int WINDOW_SECONDS = 3;

  private static final Logger LOG = LoggerFactory.getLogger(ExpiryTable.class);
  private static final OwnTable TABLE =
      new OwnTable(
          "expiries",
          List.of("key_hash bigint", "second bigint"),
          "key_hash, second",
          "gc_grace_seconds = 86400");

  /** It is part of every hash, so formats cannot mix. */
  private static final byte FORMAT = 1;

  /** A lasting entry for the whole table. Without it, no entry of a row need be sought. */
  private static final Entry IN_USE = new Entry(null, Long.MAX_VALUE);

  /** A reader may look for an entry a while after it has read the row. */
  private static final Duration KEPT_AFTER_EXPIRY = Duration.ofHours(1);

  /** Cassandra warns of an unlogged batch with more partitions. */
  private static final int ENTRIES_PER_WRITE = 10;

  private static final int HASHES_PER_READ = 20;
  private static final int REQUESTS_IN_FLIGHT = 16;

  private final CqlSession session;
  private final PreparedStatement insert;
  private final PreparedStatement select;

  /**
   * Rows that may expire in the window that starts at an epoch second.
   *
   * @param prefix a whole key; the start of one for its whole partition; null for every row
   */
  public record Entry(@Nullable RowKey prefix, long second) {}

  /**
   * The epoch second at which to read each row again, for those that have one.
   *
   * @param weakened whether a replica did not take part
   */
  record Found(Map<RowKey, Long> seconds, boolean weakened) {}

  private ExpiryTable(CqlSession session, String table) {
    this.session = session;
    insert =
        session.prepare("INSERT INTO " + table + " (key_hash, second) VALUES (?, ?) USING TTL ?");
    select =
        session.prepare(
            "SELECT key_hash, second FROM %s WHERE key_hash IN ? AND second >= ? PER PARTITION LIMIT 1 LIMIT %d"
                .formatted(table, HASHES_PER_READ));
  }

  /** Empty, with a warning, if the table is missing and the service account may not create it. */
  public static Optional<ExpiryTable> open(CqlSession session, CatalogKeyspace keyspace) {
    try {
      keyspace.ensureTable(session, TABLE);
    } catch (CatalogException e) {
      if (!(e.getCause() instanceof UnauthorizedException)) {
        throw e;
      }
      LOG.warn(
          "The service account may not create the table {}. Until it exists, expired rows that had"
              + " only their keys stay in counts and facets until the next verification. GRANT"
              + " CREATE on that keyspace to the account, and restart the gateways.",
          keyspace.qualify(TABLE.name()));
      return Optional.empty();
    }
    return Optional.of(new ExpiryTable(session, keyspace.qualify(TABLE.name())));
  }

  public void save(TableShape table, List<Entry> entries) {
    long now = Expiry.now();
    List<BatchableStatement<?>> inserts = new ArrayList<>();
    Stream.concat(Stream.of(IN_USE), entries.stream())
        .filter(entry -> entry.second() > now - WINDOW_SECONDS)
        .distinct()
        .forEach(
            entry ->
                inserts.add(
                    insert.bind(hash(table, entry.prefix()), entry.second(), ttl(entry, now))));
    send(
        inserts,
        ENTRIES_PER_WRITE,
        some -> BatchStatement.newInstance(BatchType.UNLOGGED, some),
        ConsistencyLevel.QUORUM);
  }

  /** For rows that existed in the epoch second {@code seenAt}. */
  Found findNext(TableShape table, List<RowKey> keys, long seenAt, ConsistencyLevel level) {
    Map<Long, Long> starts = new HashMap<>();
    long tableHash = hash(table, null);
    boolean weakened = read(List.of(tableHash), seenAt, level, starts);
    if (starts.isEmpty()) {
      return new Found(Map.of(), weakened);
    }
    Map<RowKey, List<Long>> hashes = new HashMap<>();
    for (RowKey key : keys) {
      hashes.put(
          key, Stream.of(key, partitionOf(key)).distinct().map(each -> hash(table, each)).toList());
    }
    weakened |=
        read(
            hashes.values().stream().flatMap(List::stream).distinct().toList(),
            seenAt,
            level,
            starts);
    Map<RowKey, Long> seconds = new HashMap<>();
    hashes.forEach(
        (key, own) ->
            Stream.concat(own.stream(), Stream.of(tableHash))
                .map(hash -> starts.getOrDefault(hash, IN_USE.second()))
                .min(Long::compare)
                .filter(start -> start != IN_USE.second())
                .ifPresent(start -> seconds.put(key, Math.max(start, seenAt + 1))));
    return new Found(seconds, weakened);
  }

  /**
   * Adds each hash's first window that ends after {@code seenAt}. Returns whether it was weakened.
   */
  private boolean read(
      List<Long> hashes, long seenAt, ConsistencyLevel level, Map<Long, Long> starts) {
    long nextSecond = seenAt + 1;
    long earliestStart = nextSecond - (WINDOW_SECONDS - 1);
    boolean weakened = false;
    for (Answer answer :
        send(hashes, HASHES_PER_READ, some -> select.bind(some, earliestStart), level)) {
      weakened |= answer.weakened();
      for (Row row : answer.page().currentPage()) {
        starts.put(row.getLong(0), row.getLong(1));
      }
    }
    return weakened;
  }

  private <T> List<Answer> send(
      List<T> items,
      int perRequest,
      Function<List<T>, Statement<?>> request,
      ConsistencyLevel level) {
    List<Answer> answers = new ArrayList<>();
    Deque<CompletableFuture<Answer>> inFlight = new ArrayDeque<>();
    for (int start = 0; start < items.size(); start += perRequest) {
      if (inFlight.size() == REQUESTS_IN_FLIGHT) {
        answers.add(Blocking.get(inFlight.remove()));
      }
      List<T> some = items.subList(start, Math.min(items.size(), start + perRequest));
      inFlight.add(DowngradingRequests.send(session, request.apply(some), level));
    }
    inFlight.forEach(answer -> answers.add(Blocking.get(answer)));
    return answers;
  }

  /** Zero, which keeps the entry, where Cassandra could refuse an expiry after January 2038. */
  private static int ttl(Entry entry, long now) {
    long kept = KEPT_AFTER_EXPIRY.toSeconds();
    return entry.second() > Integer.MAX_VALUE - 2 * kept ? 0 : (int) (entry.second() + kept - now);
  }

  private static long hash(TableShape table, @Nullable RowKey prefix) {
    MessageDigest digest = Digests.sha256();
    digest.update(
        ByteBuffer.allocate(1 + 2 * Long.BYTES)
            .put(FORMAT)
            .putLong(table.uuid().getMostSignificantBits())
            .putLong(table.uuid().getLeastSignificantBits())
            .flip());
    if (prefix != null) {
      boolean whole = prefix.clustering().size() == table.clustering().size();
      digest.update((whole ? prefix.canonical(table) : partitionOf(prefix)).encode());
    }
    return ByteBuffer.wrap(digest.digest()).getLong();
  }

  private static RowKey partitionOf(RowKey key) {
    return new RowKey(key.partition(), List.of());
  }
}
