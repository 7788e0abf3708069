package dev.cqlgate.indexer.rows;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.DriverTimeoutException;
import com.datastax.oss.driver.api.core.connection.FrameTooLongException;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.BoundStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.datastax.oss.driver.api.core.servererrors.ReadFailureException;
import com.datastax.oss.driver.api.core.servererrors.ReadTimeoutException;
import com.datastax.oss.driver.api.core.servererrors.ServerError;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import dev.cqlgate.indexer.cassandra.DowngradingRequests.PageReply;
import dev.cqlgate.indexer.cassandra.NodeErrors;
import dev.cqlgate.indexer.cassandra.ReplyLimits;
import dev.cqlgate.indexer.rows.FetchSize.Overflow;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows from Cassandra, each with its expiry.
 *
 * <p>Cassandra pages by rows, and does not tell their size in advance. So a reply that is too long
 * is skipped, and its rows are requested again, fewer at a time.
 */
@ThreadSafe
public final class TableReader implements RowSource {
  private static final int SLICES_IN_FLIGHT = 8;
  private static final int SAMPLE_ROWS = 1000;

  private final CqlSession session;
  private final ReadOptions options;
  private final Clock clock;
  private final FetchSize fetchSize;
  private final RowSelection selection;
  private final RowQueries queries;
  private final RowSelection keySelection;
  private final RowQueries keyQueries;
  private final KeyReader keyReader;
  private final KeyReader largeRowReader;
  private final ExpiryResolver expiryResolver;

  /**
   * The position of the scan in one part of a scope.
   *
   * @param query builds the part's statement
   * @param maxRows the limit for its next page
   */
  private record ScanCursor(
      Function<RowQueries, BoundStatement> query, @Nullable ByteBuffer pagingState, int maxRows) {
    /**
     * The page size grows back slowly, since Cassandra reads all the rows of a skipped reply in
     * vain.
     */
    Optional<ScanCursor> after(AsyncResultSet page) {
      return Optional.ofNullable(page.getExecutionInfo().getPagingState())
          .map(
              next ->
                  new ScanCursor(
                      query, next, (int) Math.min(Integer.MAX_VALUE, maxRows + 1L + maxRows / 4)));
    }
  }

  private record PageRequest(
      ScanCursor cursor,
      BoundStatement query,
      long requestSecond,
      CompletableFuture<PageReply> reply) {}

  /** The expiry table is empty where the service account may not create it. */
  public static RowSourceFactory factory(
      CqlSession session, ReadOptions options, Optional<ExpiryTable> expiryTable, Clock clock) {
    return (schema, elementTtls, fetchSize) ->
        new TableReader(session, options, expiryTable, schema, elementTtls, fetchSize, clock);
  }

  private TableReader(
      CqlSession session,
      ReadOptions options,
      Optional<ExpiryTable> expiryTable,
      IndexSchema schema,
      boolean elementTtls,
      FetchSize fetchSize,
      Clock clock) {
    TableShape table = schema.table();
    this.session = session;
    this.options = options;
    this.clock = clock;
    this.fetchSize = fetchSize;
    this.selection = RowSelection.indexed(schema, elementTtls);
    this.queries = new RowQueries(session, table, selection);
    this.keySelection = RowSelection.keys(table);
    this.keyQueries = new RowQueries(session, table, keySelection);
    this.keyReader = new KeyReader(session, queries, selection, ReplyLimits.SHORT, clock);
    this.largeRowReader = new KeyReader(session, queries, selection, Map.of(), clock);
    this.expiryResolver =
        new ExpiryResolver(session, options.level(), expiryTable, schema, elementTtls, clock);
  }

  @Override
  public ReadResult read(Collection<RowKey> keys) {
    long requestSecond = Expiry.currentSecond(clock);
    KeyReader.Fetch fetch = keys.size() == 1 ? readOne(keys) : readSeveral(keys);
    ExpiryResolver.Resolved resolved =
        expiryResolver.resolve(List.copyOf(fetch.rows.values()), requestSecond);
    resolved.rows().forEach(row -> fetch.rows.put(row.key(), row));
    fetch.downgraded.addAll(resolved.downgraded());
    return new ReadResult(fetch.rows, fetch.downgraded, fetch.unreadable);
  }

  private KeyReader.Fetch readSeveral(Collection<RowKey> keys) {
    KeyReader.Fetch fetch;
    try {
      fetch = keyReader.read(keys, options.level(), Overflow.BYTES);
    } catch (DriverException e) {
      throw mayBeCausedBySize(e) ? new Overflow() : e;
    }
    fetchSize.observe(fetch.rows.size() + fetch.tooLong.size(), fetch.bytes);
    if (fetch.bytes >= Overflow.BYTES) {
      throw new Overflow();
    }
    return fetch;
  }

  private KeyReader.Fetch readOne(Collection<RowKey> key) {
    KeyReader.Fetch fetch =
        fetchSize.expectsLargeRow() ? null : keyReader.read(key, options.level(), Overflow.BYTES);
    if (fetch == null || !fetch.tooLong.isEmpty()) {
      fetchSize.lockForLargeRow();
      fetch = largeRowReader.read(key, options.level(), Overflow.BYTES);
    }
    for (RowKey tooLong : fetch.tooLong) {
      fetch.unreadable.put(
          tooLong,
          "its indexed columns take more than a twelfth of the gateway's heap. Raise -Xmx, or index fewer columns");
    }
    fetchSize.observe(fetch.rows.size(), fetch.bytes);
    return fetch;
  }

  @Override
  public boolean scan(Scope scope, RowVisitor visitor) {
    List<Function<RowQueries, BoundStatement>> parts = partsOf(scope);
    int window = Math.min(Math.min(SLICES_IN_FLIGHT, fetchSize.rows()), parts.size());
    Iterator<Function<RowQueries, BoundStatement>> waiting = parts.iterator();
    Deque<PageRequest> inFlight = new ArrayDeque<>();
    Consumer<ScanCursor> next =
        cursor -> inFlight.add(request(cursor, queries, Math.max(1, fetchSize.rows() / window)));
    boolean complete = true;
    while (waiting.hasNext() || !inFlight.isEmpty()) {
      while (waiting.hasNext() && inFlight.size() < window) {
        next.accept(new ScanCursor(waiting.next(), null, Integer.MAX_VALUE));
      }
      PageRequest pending = inFlight.remove();
      PageReply reply;
      try {
        reply = Blocking.get(pending.reply);
      } catch (DriverException e) {
        complete &= recover(scope, pending, e, next, visitor);
        continue;
      }
      AsyncResultSet page = reply.page();
      fetchSize.observe(page.remaining(), page.getExecutionInfo().getResponseSizeInBytes());
      pending.cursor.after(page).ifPresent(next);
      ExpiryResolver.Resolved resolved =
          expiryResolver.resolve(
              selection.rows(page, pending.requestSecond, Expiry.currentSecond(clock)),
              pending.requestSecond);
      complete &= !reply.downgraded() && resolved.downgraded().isEmpty();
      visitor.rows(resolved.rows());
    }
    return complete;
  }

  /** Continues after a page that failed, or throws. Returns false if it read without a replica. */
  private boolean recover(
      Scope scope,
      PageRequest failed,
      DriverException failure,
      Consumer<ScanCursor> next,
      RowVisitor visitor) {
    ScanCursor cursor = failed.cursor;
    int rows = failed.query.getPageSize();
    if (failure instanceof InvalidQueryException && scope instanceof Scope.SliceSet) {
      keyReader.requireFailureFromKey(failed.query, options.level(), failure);
    } else if (rows > 1 && mayBeCausedBySize(failure)) {
      next.accept(
          new ScanCursor(
              cursor.query, cursor.pagingState, Math.max(1, rows / FetchSize.SHRINK_FACTOR)));
    } else if (failure instanceof FrameTooLongException) {
      // A paging state is a position in the table, so it is valid for any select list.
      PageRequest keyOnly = request(cursor, keyQueries, 1);
      PageReply reply = Blocking.get(keyOnly.reply);
      cursor.after(reply.page()).ifPresent(next);
      keySelection
          .rows(reply.page(), keyOnly.requestSecond, Expiry.currentSecond(clock))
          .forEach(row -> visitor.largeRow(row.key()));
      return !reply.downgraded();
    } else {
      throw failure;
    }
    return true;
  }

  /** Cassandra may also time out on a large reply, or fail it at one of its own limits. */
  private static boolean mayBeCausedBySize(Throwable failure) {
    if (failure instanceof AllNodesFailedException all) {
      return NodeErrors.of(all).anyMatch(TableReader::mayBeCausedBySize);
    }
    return failure instanceof FrameTooLongException
        || failure instanceof ReadTimeoutException
        || failure instanceof DriverTimeoutException
        || failure instanceof ReadFailureException
        || failure instanceof ServerError;
  }

  private static List<Function<RowQueries, BoundStatement>> partsOf(Scope scope) {
    if (scope instanceof Scope.TokenInterval range) {
      return List.of(queries -> queries.within(range));
    }
    List<Function<RowQueries, BoundStatement>> parts = new ArrayList<>();
    ((Scope.SliceSet) scope).slices().forEach(slice -> parts.add(queries -> queries.within(slice)));
    return parts;
  }

  private PageRequest request(ScanCursor cursor, RowQueries from, int rows) {
    BoundStatement query =
        cursor
            .query
            .apply(from)
            .setCustomPayload(ReplyLimits.SHORT)
            .setPagingState(cursor.pagingState)
            .setPageSize(Math.min(cursor.maxRows, rows));
    return new PageRequest(
        cursor,
        query,
        Expiry.currentSecond(clock),
        DowngradingRequests.send(session, query, options.level()));
  }

  /** Extrapolates from the fraction of the ring that the first rows cover. */
  @Override
  public long estimateRows() {
    int sample = Math.min(SAMPLE_ROWS, options.maxPageRows());
    AsyncResultSet page;
    try {
      page =
          Blocking.get(
                  DowngradingRequests.send(
                      session, queries.firstTokens(sample), ConsistencyLevel.ONE))
              .page();
    } catch (DriverException e) {
      if (!mayBeCausedBySize(e)) {
        throw e;
      }
      // Large rows can fail even this query, since replicas read whole rows whatever is selected.
      return 0;
    }
    int count = page.remaining();
    long last = Long.MAX_VALUE;
    for (Row row : page.currentPage()) {
      last = row.getLong(0);
    }
    return count < sample ? count : (long) (count / Ring.fractionUpTo(last));
  }
}
