package dev.cqlgate.indexer.transfer;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.BoundStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.datastax.oss.driver.api.core.servererrors.ReadFailureException;
import dev.cqlgate.indexer.cassandra.BestEffort;
import dev.cqlgate.indexer.cassandra.BestEffort.Answer;
import dev.cqlgate.indexer.catalog.Generation;
import dev.cqlgate.indexer.transfer.FetchSize.Overflow;
import dev.cqlgate.indexer.work.Waits;
import dev.cqlgate.types.RowKey;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Reads the rows that one collection is made of, each with its expiry. Thread-safe. */
final class TableReader {
  private static final int PARTITIONS_IN_FLIGHT = 16;
  private static final int SAMPLE_ROWS = 1000;

  private final CqlSession session;
  private final ConsistencyLevel level;
  private final FetchSize fetchSize;
  private final Selection selection;
  private final RowQueries queries;
  private final KeyReader byKey;
  private final ExpiryResolver expiries;

  private record Page(BoundStatement query, long askedAt, CompletableFuture<Answer> answer) {}

  TableReader(
      RowCopier.Backends backends,
      boolean elementTtls,
      Generation generation,
      FetchSize fetchSize) {
    this.session = backends.session();
    this.level = backends.level();
    this.fetchSize = fetchSize;
    this.selection = Selection.indexed(generation.schema(), elementTtls);
    this.queries = new RowQueries(session, generation.schema().table(), selection);
    this.byKey = new KeyReader(session, queries, selection);
    this.expiries = new ExpiryResolver(backends, generation.schema(), elementTtls);
  }

  /** Call it only within {@link FetchSize#split}, which takes care of an overflow. */
  KeyReader.Found read(Collection<RowKey> keys) {
    long askedAt = Expiry.now();
    KeyReader.Found found = byKey.read(keys, level, Overflow.BYTES);
    fetchSize.observe(found.rows.size(), found.bytes);
    if (found.bytes > Overflow.BYTES && keys.size() > 1) {
      throw new Overflow();
    }
    ExpiryResolver.Resolved resolved = expiries.resolve(List.copyOf(found.rows.values()), askedAt);
    resolved.rows().forEach(row -> found.rows.put(row.key(), row));
    found.weakened.addAll(resolved.weakened());
    return found;
  }

  /**
   * Hands the scope's rows to the consumer, a page at a time.
   *
   * @return false if some were read without a replica
   */
  boolean scan(Scope scope, Consumer<List<TableRow>> pages) {
    List<BoundStatement> parts =
        scope instanceof Scope.Tokens range
            ? List.of(queries.within(range))
            : ((Scope.Prefixes) scope).prefixes().stream().map(queries::startingWith).toList();
    int window = Math.min(Math.min(PARTITIONS_IN_FLIGHT, fetchSize.rows()), parts.size());
    Iterator<BoundStatement> waiting = parts.iterator();
    Deque<Page> inFlight = new ArrayDeque<>();
    boolean whole = true;
    while (waiting.hasNext() || !inFlight.isEmpty()) {
      while (waiting.hasNext() && inFlight.size() < window) {
        inFlight.add(ask(waiting.next(), window));
      }
      Page asked = inFlight.remove();
      Answer answer;
      try {
        answer = Waits.get(asked.answer());
      } catch (InvalidQueryException e) {
        if (scope instanceof Scope.Tokens) {
          throw e;
        }
        byKey.requireFaultyKey(asked.query(), level, e);
        continue;
      }
      AsyncResultSet page = answer.page();
      whole &= !answer.weakened();
      fetchSize.observe(page.remaining(), page.getExecutionInfo().getResponseSizeInBytes());
      if (page.hasMorePages()) {
        inFlight.add(
            ask(asked.query().setPagingState(page.getExecutionInfo().getPagingState()), window));
      }
      ExpiryResolver.Resolved resolved =
          expiries.resolve(selection.rows(page, asked.askedAt()), asked.askedAt());
      whole &= resolved.weakened().isEmpty();
      pages.accept(resolved.rows());
    }
    return whole;
  }

  private Page ask(BoundStatement query, int inFlight) {
    BoundStatement sized = query.setPageSize(Math.max(1, fetchSize.rows() / inFlight));
    return new Page(query, Expiry.now(), BestEffort.send(session, sized, level));
  }

  /** A rough count, from how much of the ring the first rows take up. */
  long estimateRows() {
    BoundStatement query = queries.firstTokens(SAMPLE_ROWS);
    AsyncResultSet page;
    try {
      page = Waits.get(BestEffort.send(session, query, ConsistencyLevel.ONE)).page();
    } catch (ReadFailureException tooManyTombstones) {
      return 0;
    }
    int count = page.remaining();
    long last = Long.MAX_VALUE;
    for (Row row : page.currentPage()) {
      last = row.getLong(0);
    }
    return count < SAMPLE_ROWS ? count : (long) (count / Ring.shareUpTo(last));
  }
}
