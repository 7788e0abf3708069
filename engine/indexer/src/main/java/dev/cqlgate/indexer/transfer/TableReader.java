package dev.cqlgate.indexer.transfer;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.ConsistencyLevel;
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
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import dev.cqlgate.indexer.cassandra.DowngradingRequests.Answer;
import dev.cqlgate.indexer.cassandra.NodeErrors;
import dev.cqlgate.indexer.cassandra.ReplyLimits;
import dev.cqlgate.indexer.transfer.FetchSize.Overflow;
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
 * Reads the rows that one collection is made of, each with its expiry. Thread-safe.
 *
 * <p>Cassandra pages by rows, and says nothing of their size beforehand. So a long answer is
 * skipped, and its rows are asked for again, fewer at a time.
 */
final class TableReader {
  private static final int SLICES_IN_FLIGHT = 8;
  private static final int SAMPLE_ROWS = 1000;

  private final RowIndexer.Backends backends;
  private final FetchSize fetchSize;
  private final Selection selection;
  private final RowQueries queries;
  private final Selection keySelection;
  private final RowQueries keyQueries;
  private final KeyReader byKey;
  private final KeyReader largeByKey;
  private final ExpiryResolver expiries;

  /** Takes what a scan finds. */
  interface Pages {
    void rows(List<TableRow> page);

    /** A row that is too large for a scan, and must be read by its key. */
    void largeRow(RowKey key);
  }

  /**
   * Where the scan of one part of a scope stands.
   *
   * @param query makes the part's statement
   * @param mostRows in its next page
   */
  private record Cursor(
      Function<RowQueries, BoundStatement> query, @Nullable ByteBuffer state, int mostRows) {
    /** Pages grow back slowly, since each that is too long costs Cassandra all its rows. */
    Optional<Cursor> after(AsyncResultSet page) {
      return Optional.ofNullable(page.getExecutionInfo().getPagingState())
          .map(
              next ->
                  new Cursor(
                      query,
                      next,
                      (int) Math.min(Integer.MAX_VALUE, mostRows + 1L + mostRows / 4)));
    }
  }

  private record Page(
      Cursor cursor, BoundStatement query, long askedAt, CompletableFuture<Answer> answer) {}

  TableReader(
      RowIndexer.Backends backends,
      boolean elementTtls,
      Generation generation,
      FetchSize fetchSize) {
    TableShape table = generation.schema().table();
    this.backends = backends;
    this.fetchSize = fetchSize;
    this.selection = Selection.indexed(generation.schema(), elementTtls);
    this.queries = new RowQueries(backends.session(), table, selection);
    this.keySelection = Selection.keys(table);
    this.keyQueries = new RowQueries(backends.session(), table, keySelection);
    this.byKey = new KeyReader(backends.session(), queries, selection, ReplyLimits.SHORT);
    this.largeByKey = new KeyReader(backends.session(), queries, selection, Map.of());
    this.expiries = new ExpiryResolver(backends, generation.schema(), elementTtls);
  }

  /** Call it only within {@link FetchSize#split}, which takes care of an overflow. */
  KeyReader.Found read(Collection<RowKey> keys) {
    long askedAt = Expiry.now();
    KeyReader.Found found = keys.size() == 1 ? readOne(keys) : readSeveral(keys);
    ExpiryResolver.Resolved resolved = expiries.resolve(List.copyOf(found.rows.values()), askedAt);
    resolved.rows().forEach(row -> found.rows.put(row.key(), row));
    found.weakened.addAll(resolved.weakened());
    return found;
  }

  private KeyReader.Found readSeveral(Collection<RowKey> keys) {
    KeyReader.Found found;
    try {
      found = byKey.read(keys, backends.level(), Overflow.BYTES);
    } catch (DriverException e) {
      throw mayComeFromSize(e) ? new Overflow() : e;
    }
    fetchSize.observe(found.rows.size() + found.tooLong.size(), found.bytes);
    if (found.bytes >= Overflow.BYTES) {
      throw new Overflow();
    }
    return found;
  }

  private KeyReader.Found readOne(Collection<RowKey> key) {
    KeyReader.Found found =
        fetchSize.expectsLargeRow() ? null : byKey.read(key, backends.level(), Overflow.BYTES);
    if (found == null || !found.tooLong.isEmpty()) {
      fetchSize.awaitTurnForLargeRow();
      found = largeByKey.read(key, backends.level(), Overflow.BYTES);
    }
    for (RowKey tooLong : found.tooLong) {
      found.unreadable.put(
          tooLong,
          "its indexed columns take more than a twelfth of the gateway's heap. Raise -Xmx, or index fewer columns");
    }
    fetchSize.observe(found.rows.size(), found.bytes);
    return found;
  }

  /**
   * Hands over the scope's rows, a page at a time.
   *
   * @return false if some were read without a replica
   */
  boolean scan(Scope scope, Pages pages) {
    List<Function<RowQueries, BoundStatement>> parts = partsOf(scope);
    int window = Math.min(Math.min(SLICES_IN_FLIGHT, fetchSize.rows()), parts.size());
    Iterator<Function<RowQueries, BoundStatement>> waiting = parts.iterator();
    Deque<Page> inFlight = new ArrayDeque<>();
    Consumer<Cursor> next =
        cursor -> inFlight.add(ask(cursor, queries, Math.max(1, fetchSize.rows() / window)));
    boolean whole = true;
    while (waiting.hasNext() || !inFlight.isEmpty()) {
      while (waiting.hasNext() && inFlight.size() < window) {
        next.accept(new Cursor(waiting.next(), null, Integer.MAX_VALUE));
      }
      Page asked = inFlight.remove();
      Answer answer;
      try {
        answer = Blocking.get(asked.answer);
      } catch (DriverException e) {
        whole &= recover(scope, asked, e, next, pages);
        continue;
      }
      AsyncResultSet page = answer.page();
      fetchSize.observe(page.remaining(), page.getExecutionInfo().getResponseSizeInBytes());
      asked.cursor.after(page).ifPresent(next);
      ExpiryResolver.Resolved resolved =
          expiries.resolve(selection.rows(page, asked.askedAt), asked.askedAt);
      whole &= !answer.weakened() && resolved.weakened().isEmpty();
      pages.rows(resolved.rows());
    }
    return whole;
  }

  /** Goes on after a page that failed, or throws. Returns false if it read without a replica. */
  private boolean recover(
      Scope scope, Page failed, DriverException failure, Consumer<Cursor> next, Pages pages) {
    Cursor cursor = failed.cursor;
    int rows = failed.query.getPageSize();
    if (failure instanceof InvalidQueryException && scope instanceof Scope.Slices) {
      byKey.requireFaultyKey(failed.query, backends.level(), failure);
    } else if (rows > 1 && mayComeFromSize(failure)) {
      next.accept(new Cursor(cursor.query, cursor.state, Math.max(1, rows / FetchSize.SHRINK)));
    } else if (failure instanceof FrameTooLongException) {
      // A paging state names a place in the table, so it serves any select list.
      Page keyAlone = ask(cursor, keyQueries, 1);
      Answer answer = Blocking.get(keyAlone.answer);
      cursor.after(answer.page()).ifPresent(next);
      keySelection.rows(answer.page(), keyAlone.askedAt).forEach(row -> pages.largeRow(row.key()));
      return !answer.weakened();
    } else {
      throw failure;
    }
    return true;
  }

  /** Cassandra may also time out on a large answer, or fail it at one of its own limits. */
  private static boolean mayComeFromSize(Throwable failure) {
    if (failure instanceof AllNodesFailedException all) {
      return NodeErrors.of(all).anyMatch(TableReader::mayComeFromSize);
    }
    return failure instanceof FrameTooLongException
        || failure instanceof ReadTimeoutException
        || failure instanceof DriverTimeoutException
        || failure instanceof ReadFailureException
        || failure instanceof ServerError;
  }

  private static List<Function<RowQueries, BoundStatement>> partsOf(Scope scope) {
    if (scope instanceof Scope.Tokens range) {
      return List.of(queries -> queries.within(range));
    }
    List<Function<RowQueries, BoundStatement>> parts = new ArrayList<>();
    ((Scope.Slices) scope).slices().forEach(slice -> parts.add(queries -> queries.within(slice)));
    return parts;
  }

  private Page ask(Cursor cursor, RowQueries from, int rows) {
    BoundStatement query =
        cursor
            .query
            .apply(from)
            .setCustomPayload(ReplyLimits.SHORT)
            .setPagingState(cursor.state)
            .setPageSize(Math.min(cursor.mostRows, rows));
    return new Page(
        cursor,
        query,
        Expiry.now(),
        DowngradingRequests.send(backends.session(), query, backends.level()));
  }

  /** A rough count, from how much of the ring the first rows take up. */
  long estimateRows() {
    int sample = Math.min(SAMPLE_ROWS, backends.pageRows());
    AsyncResultSet page;
    try {
      page =
          Blocking.get(
                  DowngradingRequests.send(
                      backends.session(), queries.firstTokens(sample), ConsistencyLevel.ONE))
              .page();
    } catch (DriverException e) {
      if (!mayComeFromSize(e)) {
        throw e;
      }
      // Replicas read the whole rows, however little is selected of them.
      return 0;
    }
    int count = page.remaining();
    long last = Long.MAX_VALUE;
    for (Row row : page.currentPage()) {
      last = row.getLong(0);
    }
    return count < sample ? count : (long) (count / Ring.shareUpTo(last));
  }
}
