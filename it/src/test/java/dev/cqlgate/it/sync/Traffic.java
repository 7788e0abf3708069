package dev.cqlgate.it.sync;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.BatchableStatement;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.servererrors.QueryValidationException;
import dev.cqlgate.it.sync.RandomWrites.Form;
import dev.cqlgate.it.sync.RandomWrites.Part;
import dev.cqlgate.it.sync.RandomWrites.Write;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/** Sends writes through gateways, many at once. One that fails is not tried again. */
final class Traffic {
  private static final int IN_FLIGHT = 32;

  private final RandomWrites writes;
  private final Random random;
  private final Semaphore room = new Semaphore(IN_FLIGHT);
  private final AtomicInteger acknowledged = new AtomicInteger();
  private final AtomicInteger failed = new AtomicInteger();
  private final AtomicReference<Throwable> refusal = new AtomicReference<>();

  private volatile boolean lastFailed;

  Traffic(RandomWrites writes, Random random) {
    this.writes = writes;
    this.random = random;
  }

  /** Returns once this many more writes are acknowledged, with others still in flight. */
  void send(int count, List<CqlSession> sessions) {
    int goal = acknowledged.get() + count;
    while (acknowledged.get() < goal) {
      if (refusal.get() != null) {
        throw new AssertionError("A valid write was refused", refusal.get());
      }
      awaitRoom();
      CqlSession session = sessions.get(random.nextInt(sessions.size()));
      Write write = writes.next();
      // At ONE, replicas differ most.
      ConsistencyLevel level =
          random.nextBoolean() ? ConsistencyLevel.LOCAL_ONE : ConsistencyLevel.QUORUM;
      CompletionStage<?> unused =
          statement(session, write)
              .thenCompose(statement -> session.executeAsync(statement.setConsistencyLevel(level)))
              .thenRun(write.onAcknowledged())
              .whenComplete((result, failure) -> ended(failure));
    }
  }

  void awaitReplies() {
    room.acquireUninterruptibly(IN_FLIGHT);
    room.release(IN_FLIGHT);
  }

  int acknowledged() {
    return acknowledged.get();
  }

  int failed() {
    return failed.get();
  }

  /** Writes fail at once while no gateway is up, and must not race ahead meanwhile. */
  private void awaitRoom() {
    if (lastFailed) {
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
    room.acquireUninterruptibly();
  }

  private void ended(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (cause instanceof QueryValidationException) {
      refusal.set(cause);
    }
    lastFailed = cause != null;
    (cause == null ? acknowledged : failed).incrementAndGet();
    room.release();
  }

  private static CompletionStage<? extends Statement<?>> statement(
      CqlSession session, Write write) {
    List<Part> parts = write.parts();
    if (write.form() == Form.SIMPLE) {
      return CompletableFuture.completedFuture(simple(parts.get(0)));
    }
    CompletionStage<BatchableStatement<?>> first =
        session
            .prepareAsync(parts.get(0).cql())
            .thenApply(prepared -> prepared.bind(parts.get(0).values().toArray()));
    if (write.form() == Form.PREPARED) {
      return first;
    }
    return first.thenApply(
        bound ->
            BatchStatement.newInstance(BatchType.LOGGED, bound)
                .addAll(parts.stream().skip(1).map(Traffic::simple).toList()));
  }

  private static SimpleStatement simple(Part part) {
    return SimpleStatement.newInstance(part.cql(), part.values().toArray());
  }
}
