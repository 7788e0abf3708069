package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.translator.select.FetchPlan;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Reads any number of rows for one request, in rounds. Rounds start small, since only a reply tells
 * how large the rows are.
 */
final class SelectedRowReader {
  private static final int FIRST_ROUND = 16;
  private static final int MAX_ROUND = 256;
  private static final int GROWTH = 8;
  private static final int ROUND_BYTES = 4 << 20;

  private static final LoadingCache<TableShape, FetchPlan> PLANS_OF_ALL =
      Caffeine.newBuilder().weakKeys().executor(Runnable::run).build(FetchPlan::ofAllColumns);

  private final List<Column> columns;
  private final TableShape table;
  private final FetchQueries queries;
  private final int keysPerRead;
  private final SearchMemory.Account account;
  private final Runnable checkDeadline;
  private final Map<String, SelectedRow> rows = new HashMap<>();
  private int round = FIRST_ROUND;
  private int rowBytes;

  /** Whether it selects {@code *}. That ends when a reply shows that the table has been altered. */
  private boolean readsAll;

  SelectedRowReader(
      TableShape table,
      Set<Column> wanted,
      FetchQueries queries,
      int keysPerRead,
      SearchMemory.Account account,
      Runnable checkDeadline) {
    this.columns = new ArrayList<>(table.columns());
    columns.removeIf(column -> !column.isPrimaryKey() && !wanted.contains(column));
    this.table = table;
    this.queries = queries;
    this.keysPerRead = keysPerRead;
    this.readsAll = columns.size() == table.columns().size();
    this.account = account;
    this.checkDeadline = checkDeadline;
  }

  /** The rows that exist, by their hits' ids. They stay charged. */
  CompletableFuture<Map<String, SelectedRow>> read(List<Hit> hits) {
    if (hits.isEmpty()) {
      return completedFuture(rows);
    }
    checkDeadline.run();
    List<Hit> next = hits.subList(0, Math.min(round, hits.size()));
    long held = account.used();
    ReadMemory room = new ReadMemory(account, false, columns.size());
    boolean askedForAll = readsAll;
    FetchPlan fetch = readsAll ? PLANS_OF_ALL.get(table) : FetchPlan.ofColumns(table, columns);
    RowFetcher fetcher =
        new RowFetcher(
            fetch, table, queries, keysPerRead, (names, row) -> true, this::checkColumns);
    return room.reserve(next.size(), rowBytes)
        .thenCompose(reserved -> fetcher.read(next, room))
        .handle(
            (found, failure) -> {
              if (failure == null && askedForAll && !readsAll) {
                account.shrinkTo(held);
                return hits;
              } else if (failure == null) {
                keep(found);
                return hits.subList(next.size(), hits.size());
              }
              if (!room.hasSkipped()) {
                throw new CompletionException(Futures.unwrap(failure));
              }
              // A reply was too large. The next round takes fewer rows, and waits for room for
              // them.
              account.shrinkTo(held);
              rowBytes = Math.max(rowBytes, room.skippedRowBytes(next.size()));
              round = Math.max(1, next.size() / 2);
              return hits;
            })
        .thenCompose(this::read);
  }

  private void checkColumns(List<ColumnDefinition> read) {
    readsAll &= read.size() == columns.size();
    for (int i = 0; readsAll && i < read.size(); i++) {
      readsAll = read.get(i).name().equals(columns.get(i).name());
    }
  }

  private void keep(Map<String, List<ByteBuffer>> found) {
    long bytes = 0;
    for (Map.Entry<String, List<ByteBuffer>> read : found.entrySet()) {
      Map<String, ByteBuffer> cells = new HashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        ByteBuffer cell = read.getValue().get(i);
        if (cell != null) {
          cells.put(columns.get(i).name(), cell);
          bytes += cell.remaining();
        }
      }
      rows.put(read.getKey(), new SelectedRow(cells));
    }
    rowBytes = (int) (bytes / Math.max(1, found.size()));
    round =
        Math.max(1, Math.min(Math.min(MAX_ROUND, round * GROWTH), ROUND_BYTES / (rowBytes + 1)));
  }
}
