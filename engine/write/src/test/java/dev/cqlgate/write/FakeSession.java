package dev.cqlgate.write;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.StatementMetadata;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** A session that notes each statement. It refuses queries once the given values have run out. */
final class FakeSession implements UserSession {
  record Write(String cql, BoundValues values, CompletableFuture<QueryResult> result) {}

  final List<String> queries = new ArrayList<>();
  final Queue<ByteBuffer> values = new ArrayDeque<>();

  /** The test completes each one. */
  final List<Write> writes = new ArrayList<>();

  @Override
  public CompletableFuture<QueryResult> queryOnce(Query query) {
    queries.add(query.cql());
    return values.isEmpty()
        ? failedFuture(RequestException.invalid("refused"))
        : completedFuture(
            new QueryResult(List.of(), List.of(List.of(values.remove())), List.of(), null));
  }

  @Override
  public CompletableFuture<QueryResult> writeUnjournalled(
      String cql, BoundValues bound, ConsistencyLevel consistency) {
    writes.add(new Write(cql, bound, new CompletableFuture<>()));
    return writes.get(writes.size() - 1).result();
  }

  @Override
  public Executor executor() {
    return Runnable::run;
  }

  @Override
  public int metadataVersion() {
    return 5;
  }

  @Override
  public String role() {
    return null;
  }

  @Override
  public boolean loggedIn() {
    return false;
  }

  @Override
  public CompletableFuture<StatementMetadata> describe(String cql) {
    throw new UnsupportedOperationException();
  }

  @Override
  public CompletableFuture<QueryResult> query(Query query) {
    throw new UnsupportedOperationException();
  }
}
