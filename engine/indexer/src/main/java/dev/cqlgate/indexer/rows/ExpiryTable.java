package dev.cqlgate.indexer.rows;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.BatchableStatement;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogException;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.InternalTable;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import dev.cqlgate.indexer.cassandra.DowngradingRequests.PageReply;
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
 * The Cassandra table of the expiry times that CQL cannot select, recorded from the writes that set
 * them. Every method blocks.
 *
 * <p>An entry says only that a row may change within a window of seconds. A needless one costs a
 * read and does no harm, so the key is stored as a hash, and nothing is deleted.
 */
@ThreadSafe
public final class ExpiryTable {
  /**
   * A window has some width, as a write runs a little after its mark, and TTLs count whole seconds.
   */
  public static final int WINDOW_SECONDS = 3;

  private static final Logger LOG = LoggerFactory.getLogger(ExpiryTable.class);
  private static final InternalTable TABLE =
      new InternalTable(
          "expiries",
          List.of("key_hash bigint", "second bigint"),
          "key_hash, second",
          "gc_grace_seconds = 86400");

  /** The format version. It is part of every hash, so formats cannot mix. */
  private static final byte FORMAT = 1;

  /**
   * A permanent entry for the whole table. If it is missing, the table has no entries to look up.
   */
  private static final Window IN_USE = new Window(null, Long.MAX_VALUE);

  /** How long an entry outlives its window, since a reader may look it up well after the row. */
  private static final Duration RETENTION = Duration.ofHours(1);

  /** Cassandra warns of an unlogged batch with more partitions. */
  private static final int WINDOWS_PER_WRITE = 10;

  private static final int HASHES_PER_READ = 20;
  private static final int REQUESTS_IN_FLIGHT = 16;

  private final CqlSession session;
  private final Clock clock;
  private final PreparedStatement insert;
  private final PreparedStatement select;

  /**
   * The window in which some rows may expire.
   *
   * @param prefix a whole key; a partial key for its whole partition; null for every row
   * @param second the epoch second at which the window starts
   */
  public record Window(@Nullable RowKey prefix, long second) {}

  /**
   * The epoch second at which to reread each row that has an expiry.
   *
   * @param downgraded whether a replica did not take part
   */
  record NextExpiries(Map<RowKey, Long> seconds, boolean downgraded) {}

  private ExpiryTable(CqlSession session, String table, Clock clock) {
    this.clock = clock;
    this.session = session;
    insert =
        session.prepare("INSERT INTO " + table + " (key_hash, second) VALUES (?, ?) USING TTL ?");
    select =
        session.prepare(
            "SELECT key_hash, second FROM %s WHERE key_hash IN ? AND second >= ? PER PARTITION LIMIT 1 LIMIT %d"
                .formatted(table, HASHES_PER_READ));
  }

  /** Opens the table. Empty, with a warning, if it is missing and the account may not create it. */
  public static Optional<ExpiryTable> open(
      CqlSession session, CatalogKeyspace keyspace, Clock clock) {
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
    return Optional.of(new ExpiryTable(session, keyspace.qualify(TABLE.name()), clock));
  }

  public void save(TableShape table, List<Window> windows) {
    long nowSecond = Expiry.currentSecond(clock);
    List<BatchableStatement<?>> inserts = new ArrayList<>();
    Stream.concat(Stream.of(IN_USE), windows.stream())
        .filter(window -> window.second() > nowSecond - WINDOW_SECONDS)
        .distinct()
        .forEach(
            window ->
                inserts.add(
                    insert.bind(
                        hash(table, window.prefix()), window.second(), ttl(window, nowSecond))));
    send(
        inserts,
        WINDOWS_PER_WRITE,
        chunk -> BatchStatement.newInstance(BatchType.UNLOGGED, chunk),
        ConsistencyLevel.QUORUM);
  }

  /** Finds the next expiries of rows that existed in the epoch second {@code readSecond}. */
  NextExpiries findNext(
      TableShape table, List<RowKey> keys, long readSecond, ConsistencyLevel level) {
    Map<Long, Long> starts = new HashMap<>();
    long tableHash = hash(table, null);
    boolean downgraded = read(List.of(tableHash), readSecond, level, starts);
    if (starts.isEmpty()) {
      return new NextExpiries(Map.of(), downgraded);
    }
    Map<RowKey, List<Long>> hashes = new HashMap<>();
    for (RowKey key : keys) {
      hashes.put(
          key, Stream.of(key, partitionOf(key)).distinct().map(each -> hash(table, each)).toList());
    }
    downgraded |=
        read(
            hashes.values().stream().flatMap(List::stream).distinct().toList(),
            readSecond,
            level,
            starts);
    Map<RowKey, Long> seconds = new HashMap<>();
    hashes.forEach(
        (key, keyHashes) ->
            Stream.concat(keyHashes.stream(), Stream.of(tableHash))
                .map(hash -> starts.getOrDefault(hash, IN_USE.second()))
                .min(Long::compare)
                .filter(start -> start != IN_USE.second())
                .ifPresent(start -> seconds.put(key, Math.max(start, readSecond + 1))));
    return new NextExpiries(seconds, downgraded);
  }

  /**
   * Adds each hash's first window that ends after {@code readSecond} to {@code starts}. Returns
   * whether the read was downgraded.
   */
  private boolean read(
      List<Long> hashes, long readSecond, ConsistencyLevel level, Map<Long, Long> starts) {
    long nextSecond = readSecond + 1;
    long earliestStart = nextSecond - (WINDOW_SECONDS - 1);
    boolean downgraded = false;
    for (PageReply reply :
        send(hashes, HASHES_PER_READ, chunk -> select.bind(chunk, earliestStart), level)) {
      downgraded |= reply.downgraded();
      for (Row row : reply.page().currentPage()) {
        starts.put(row.getLong(0), row.getLong(1));
      }
    }
    return downgraded;
  }

  private <T> List<PageReply> send(
      List<T> items,
      int perRequest,
      Function<List<T>, Statement<?>> request,
      ConsistencyLevel level) {
    List<PageReply> replies = new ArrayList<>();
    Deque<CompletableFuture<PageReply>> inFlight = new ArrayDeque<>();
    for (int start = 0; start < items.size(); start += perRequest) {
      if (inFlight.size() == REQUESTS_IN_FLIGHT) {
        replies.add(Blocking.get(inFlight.remove()));
      }
      List<T> chunk = items.subList(start, Math.min(items.size(), start + perRequest));
      inFlight.add(DowngradingRequests.send(session, request.apply(chunk), level));
    }
    inFlight.forEach(reply -> replies.add(Blocking.get(reply)));
    return replies;
  }

  /** Returns zero, for no TTL, where Cassandra could refuse an expiry after January 2038. */
  private static int ttl(Window window, long nowSecond) {
    long retentionSeconds = RETENTION.toSeconds();
    return window.second() > Integer.MAX_VALUE - 2 * retentionSeconds
        ? 0
        : (int) (window.second() + retentionSeconds - nowSecond);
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
