package dev.cqlgate.indexer.rows;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.connection.FrameTooLongException;
import com.datastax.oss.driver.api.core.cql.BoundStatement;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.servererrors.CoordinatorException;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.datastax.oss.driver.api.core.servererrors.ReadFailureException;
import com.datastax.oss.driver.api.core.servererrors.ServerError;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import dev.cqlgate.indexer.cassandra.DowngradingRequests.PageReply;
import dev.cqlgate.indexer.cassandra.NodeErrors;
import dev.cqlgate.indexer.cassandra.ReplyLimits;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Reads rows by their whole keys, several to a request and several requests at once. */
@ThreadSafe
final class KeyReader {
  /** The limit counts keys and not requests, since any of the rows may be huge. */
  private static final int KEYS_IN_FLIGHT = 60;

  private final CqlSession session;
  private final RowQueries queries;
  private final RowSelection selection;
  private final Map<String, ByteBuffer> payload;
  private final Clock clock;

  /** Collects the result of one read. A key that is in none of its collections has no row. */
  static final class Fetch {
    final Map<RowKey, TableRow> rows = new HashMap<>();

    /** Keys that were read without some replica, which may hold a newer write. */
    final List<RowKey> downgraded = new ArrayList<>();

    /** Keys that Cassandra fails to read, each with the error message. */
    final Map<RowKey, String> unreadable = new HashMap<>();

    /** Keys whose reply exceeded its size limit. Nothing is known of their rows. */
    final List<RowKey> tooLong = new ArrayList<>();

    long bytes;
  }

  private record GroupRead(
      List<RowKey> keys,
      BoundStatement query,
      long requestSecond,
      CompletableFuture<PageReply> reply) {}

  /** The payload is {@link ReplyLimits#SHORT}, or empty. */
  KeyReader(
      CqlSession session,
      RowQueries queries,
      RowSelection selection,
      Map<String, ByteBuffer> payload,
      Clock clock) {
    this.clock = clock;
    this.payload = payload;
    this.session = session;
    this.queries = queries;
    this.selection = selection;
  }

  /** Reads the rows. Stops early once the replies are larger than {@code maxBytes} together. */
  Fetch read(Collection<RowKey> keys, ConsistencyLevel level, long maxBytes) {
    Fetch fetch = new Fetch();
    Deque<List<RowKey>> waiting = new ArrayDeque<>(queries.group(keys));
    Deque<GroupRead> inFlight = new ArrayDeque<>();
    int keysInFlight = 0;
    while ((!waiting.isEmpty() || !inFlight.isEmpty()) && fetch.bytes <= maxBytes) {
      while (!waiting.isEmpty() && keysInFlight < KEYS_IN_FLIGHT) {
        List<RowKey> group = waiting.remove();
        keysInFlight += group.size();
        BoundStatement statement = queries.rows(group).setCustomPayload(payload);
        inFlight.add(
            new GroupRead(
                group,
                statement,
                Expiry.currentSecond(clock),
                DowngradingRequests.send(session, statement, level)));
      }
      GroupRead read = inFlight.remove();
      keysInFlight -= read.keys().size();
      try {
        collect(read, fetch);
      } catch (FrameTooLongException e) {
        fetch.tooLong.addAll(read.keys());
        fetch.bytes += FetchSize.Overflow.BYTES;
      } catch (DriverException e) {
        if (!mayBeCausedByOneKey(e)) {
          throw e;
        } else if (read.keys().size() > 1) {
          read.keys().forEach(key -> waiting.add(List.of(key)));
        } else {
          requireFailureFromKey(read.query(), level, e);
          if (!(e instanceof InvalidQueryException)) {
            fetch.unreadable.put(read.keys().get(0), String.valueOf(e.getMessage()));
          }
        }
      }
    }
    return fetch;
  }

  /** A server error arrives wrapped, since the driver tries every node before it gives up. */
  private static boolean mayBeCausedByOneKey(DriverException failure) {
    if (failure instanceof AllNodesFailedException all) {
      List<Throwable> errors = NodeErrors.of(all).toList();
      return !errors.isEmpty() && errors.stream().allMatch(ServerError.class::isInstance);
    }
    return failure instanceof InvalidQueryException || failure instanceof ReadFailureException;
  }

  private void collect(GroupRead read, Fetch fetch) {
    PageReply reply = Blocking.get(read.reply());
    fetch.bytes += reply.page().getExecutionInfo().getResponseSizeInBytes();
    for (TableRow row :
        selection.rows(reply.page(), read.requestSecond(), Expiry.currentSecond(clock))) {
      fetch.rows.put(row.key(), row);
    }
    if (reply.downgraded()) {
      fetch.downgraded.addAll(read.keys());
    }
  }

  /**
   * Rethrows the failure unless the read's key caused it: an empty read must succeed on the same
   * node, and the read must fail again in the same way.
   *
   * <p>An invalid key comes from a write that Cassandra refused too, so no such row exists. Any
   * other cause must not be taken for a deleted row, such as a guardrail against the consistency
   * level, or a node that does not know a new column yet.
   */
  void requireFailureFromKey(BoundStatement read, ConsistencyLevel level, DriverException failure) {
    Node node = failure instanceof CoordinatorException refusal ? refusal.getCoordinator() : null;
    BoundStatement emptyRead = queries.within(new Scope.TokenInterval(1, 0));
    Blocking.get(DowngradingRequests.send(session, emptyRead.setNode(node), level));
    try {
      Blocking.get(DowngradingRequests.send(session, read.setNode(node), level));
    } catch (DriverException again) {
      if (again.getClass() == failure.getClass()) {
        return;
      }
    }
    throw failure;
  }
}
