package dev.cqlgate.solrapi.update;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.CassandraException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.write.WriteRequest;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends a series of writes, several at a time, and stops at the first failure. Only the session's
 * thread may use it.
 *
 * <p>Cassandra sets the timestamps, and those of one node always rise. So a write that waits for
 * the earlier one to its row takes effect after it, whatever the gateway's clock says.
 */
final class RowWriter {
  private static final int MAX_BYTES_IN_FLIGHT = 1 << 20;

  private final UpdateServices services;
  private final ApiRequest request;
  private final ConsistencyLevel consistency;
  private final IntSupplier maxInFlight;
  private final Iterator<RowStatements.Bound> writes;
  private final Timer replied;
  private final Counter failed;
  private final Map<Integer, RowStatements.Bound> inFlight = new HashMap<>();
  private final List<Integer> refused = new ArrayList<>();
  private final List<Integer> doubtful = new ArrayList<>();
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private RowStatements.@Nullable Bound waiting;
  private @Nullable Throwable failure;
  private long bytesInFlight;
  private int sent;

  RowWriter(
      UpdateServices services,
      ApiRequest request,
      ConsistencyLevel consistency,
      IntSupplier maxInFlight,
      Iterator<RowStatements.Bound> writes) {
    this.services = services;
    this.request = request;
    this.consistency = consistency;
    this.maxInFlight = maxInFlight;
    this.writes = writes;
    // The meters of the CQL port's writes, which has registered them.
    this.replied = services.meters().timer("cqlgate.requests", "kind", "indexed_write");
    this.failed = services.meters().counter("cqlgate.request.errors", "kind", "indexed_write");
  }

  /** Completes once no write is in flight, and fails if any did. */
  CompletableFuture<Void> run() {
    sendMore();
    return done;
  }

  int sent() {
    return sent;
  }

  /** The positions, from 0, of the writes that failed and have no effect. */
  List<Integer> refused() {
    return refused;
  }

  /** The positions of the writes that failed, and may take effect all the same. */
  List<Integer> doubtful() {
    return doubtful;
  }

  private void sendMore() {
    while (failure == null && (waiting != null || writes.hasNext())) {
      RowStatements.Bound next = waiting == null ? writes.next() : waiting;
      waiting = next;
      if (inFlight.size() >= maxInFlight.getAsInt()
          || bytesInFlight >= MAX_BYTES_IN_FLIGHT
          || inFlight.values().stream().anyMatch(next::overlaps)) {
        return;
      }
      waiting = null;
      send(sent++, next);
    }
    if (inFlight.isEmpty() && failure != null) {
      done.completeExceptionally(failure);
    } else if (inFlight.isEmpty()) {
      done.complete(null);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are handled.
  private void send(int position, RowStatements.Bound write) {
    inFlight.put(position, write);
    bytesInFlight += write.values().length();
    long start = services.clock().nanoTime();
    UserSession session = request.session();
    WriteRequest statement =
        new WriteRequest(request.id(), write.cql(), write.values(), consistency);
    services
        .inTime(session, services.writes().execute(session, statement))
        .whenComplete(
            (result, error) -> {
              replied.record(services.clock().nanoTime() - start, TimeUnit.NANOSECONDS);
              inFlight.remove(position);
              bytesInFlight -= write.values().length();
              if (error != null) {
                noteFailure(position, Futures.unwrap(error));
              }
              sendMore();
            });
  }

  private void noteFailure(int position, Throwable error) {
    failed.increment();
    failure = failure == null ? error : failure;
    boolean unapplied = error instanceof CassandraException reply && !reply.mayHaveApplied();
    (unapplied ? refused : doubtful).add(position);
  }
}
