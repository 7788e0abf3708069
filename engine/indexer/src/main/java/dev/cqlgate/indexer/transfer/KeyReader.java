package dev.cqlgate.indexer.transfer;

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
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import dev.cqlgate.indexer.cassandra.DowngradingRequests.Answer;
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
final class KeyReader {
  /** Counts keys and not requests, since any of the rows may turn out to be huge. */
  private static final int KEYS_IN_FLIGHT = 60;

  private final CqlSession session;
  private final RowQueries queries;
  private final Selection selection;
  private final Map<String, ByteBuffer> payload;

  /** What a read found. A key that is in none of its parts has no row. */
  static final class Found {
    final Map<RowKey, TableRow> rows = new HashMap<>();

    /** Keys that were read without some replica, which may hold a newer write. */
    final List<RowKey> weakened = new ArrayList<>();

    /** Keys that Cassandra fails on, each with its words. */
    final Map<RowKey, String> unreadable = new HashMap<>();

    /** Keys whose answer was over its limit. Nothing is known of their rows. */
    final List<RowKey> tooLong = new ArrayList<>();

    long bytes;
  }

  private record Read(
      List<RowKey> keys, BoundStatement query, long askedAt, CompletableFuture<Answer> answer) {}

  /** The payload is {@link ReplyLimits#SHORT}, or empty. */
  KeyReader(
      CqlSession session,
      RowQueries queries,
      Selection selection,
      Map<String, ByteBuffer> payload) {
    this.payload = payload;
    this.session = session;
    this.queries = queries;
    this.selection = selection;
  }

  /** Gives up on the remaining keys once the answers are larger than {@code mostBytes}. */
  Found read(Collection<RowKey> keys, ConsistencyLevel level, long mostBytes) {
    Found found = new Found();
    Deque<List<RowKey>> waiting = new ArrayDeque<>(queries.group(keys));
    Deque<Read> inFlight = new ArrayDeque<>();
    int keysInFlight = 0;
    while ((!waiting.isEmpty() || !inFlight.isEmpty()) && found.bytes <= mostBytes) {
      while (!waiting.isEmpty() && keysInFlight < KEYS_IN_FLIGHT) {
        List<RowKey> group = waiting.remove();
        keysInFlight += group.size();
        BoundStatement statement = queries.rows(group).setCustomPayload(payload);
        inFlight.add(
            new Read(
                group,
                statement,
                Expiry.now(),
                DowngradingRequests.send(session, statement, level)));
      }
      Read read = inFlight.remove();
      keysInFlight -= read.keys().size();
      try {
        collect(read, found);
      } catch (FrameTooLongException e) {
        found.tooLong.addAll(read.keys());
        found.bytes += FetchSize.Overflow.BYTES;
      } catch (DriverException e) {
        if (!mayComeFromOneKey(e)) {
          throw e;
        } else if (read.keys().size() > 1) {
          read.keys().forEach(key -> waiting.add(List.of(key)));
        } else {
          requireFaultyKey(read.query(), level, e);
          if (!(e instanceof InvalidQueryException)) {
            found.unreadable.put(read.keys().get(0), String.valueOf(e.getMessage()));
          }
        }
      }
    }
    return found;
  }

  /** The driver tries every node before it passes a server's error on. */
  private static boolean mayComeFromOneKey(DriverException failure) {
    if (failure instanceof AllNodesFailedException all) {
      List<Throwable> errors = NodeErrors.of(all).toList();
      return !errors.isEmpty() && errors.stream().allMatch(ServerError.class::isInstance);
    }
    return failure instanceof InvalidQueryException || failure instanceof ReadFailureException;
  }

  private void collect(Read read, Found found) {
    Answer answer = Blocking.get(read.answer());
    found.bytes += answer.page().getExecutionInfo().getResponseSizeInBytes();
    for (TableRow row : selection.rows(answer.page(), read.askedAt())) {
      found.rows.put(row.key(), row);
    }
    if (answer.weakened()) {
      found.weakened.addAll(read.keys());
    }
  }

  /**
   * Throws unless a read failed for its key. If it was refused, the mark then comes from a write
   * that Cassandra refused too, and no such row exists. Any other cause, such as a guardrail
   * against the level or a node that has yet to hear of a column, must not pass for a deleted row.
   */
  void requireFaultyKey(BoundStatement read, ConsistencyLevel level, DriverException failure) {
    Node node = failure instanceof CoordinatorException refusal ? refusal.getCoordinator() : null;
    BoundStatement nothing = queries.within(new Scope.Tokens(1, 0));
    Blocking.get(DowngradingRequests.send(session, nothing.setNode(node), level));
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
