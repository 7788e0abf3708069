package dev.cqlgate.solrapi.update;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.search.RequestMemory;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.update.body.BodyFormat;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Reads the body of one update into its changes, within the memory budget. */
final class BodyPlanner {
  /** Larger bodies are read off the event loop. */
  private static final int SMALL_BODY_BYTES = 8 << 10;

  /**
   * The first guess at the heap: a base, and so much for each byte of the body, itself included.
   */
  private static final int BASE_BYTES = 128 << 10;

  private static final int BODY_COPIES = 4;

  /** Ends a reading that needs more memory than there is now. It starts again once there is. */
  private static final class NoRoom extends RequestException {
    private static final long serialVersionUID = 1L;

    NoRoom() {
      super(ErrorKind.OVERLOADED, "There is no room");
    }
  }

  private final UpdateServices services;
  private final ApiRequest request;
  private final SearchIndex index;
  private final Content body;
  private final BodyFormat format;
  private final UpdateOptions options;
  private final RequestMemory memory;
  private long charged;

  BodyPlanner(
      UpdateServices services,
      ApiRequest request,
      SearchIndex index,
      Content body,
      BodyFormat format,
      UpdateOptions options,
      RequestMemory memory) {
    this.services = services;
    this.request = request;
    this.index = index;
    this.body = body;
    this.format = format;
    this.options = options;
    this.memory = memory;
  }

  /** Completes on the session's thread. The body and its changes stay charged. */
  CompletableFuture<List<Change>> plan() {
    return readWithin(BASE_BYTES + (long) BODY_COPIES * body.length());
  }

  private CompletableFuture<List<Change>> readWithin(long bytes) {
    Executor loop = request.session().executor();
    long more = Math.min(bytes, memory.limit()) - charged;
    charged += more;
    return memory
        .charge(more)
        .exceptionally(
            noRoom -> {
              throw new RequestException(
                  ErrorKind.OVERLOADED,
                  "Other requests hold the memory that this update needs. Try again shortly, send less at a time, or raise the gateway's -Xmx");
            })
        .thenApplyAsync(room -> read(), body.length() > SMALL_BODY_BYTES ? services.parser() : loop)
        .whenCompleteAsync((changes, failure) -> {}, loop)
        .exceptionallyCompose(
            failure ->
                Futures.unwrap(failure) instanceof NoRoom
                    ? readWithin(2 * charged)
                    : failedFuture(failure));
  }

  private List<Change> read() {
    Instant now = Instant.ofEpochMilli(services.clock().millis());
    UpdatePlan plan = new UpdatePlan(index, options, now, this::requireHeap);
    format.read(body, request.parameters(), plan);
    memory.shrinkTo(BASE_BYTES + body.length() + plan.heapBytes());
    return plan.changes();
  }

  private void requireHeap(long planBytes) {
    long needed = body.length() + planBytes;
    if (needed > memory.limit()) {
      throw RequestException.invalid(
          "The update needs over %s MiB, the quarter of the gateway's heap that one request may hold. Send fewer or smaller documents at a time, or raise the gateway's -Xmx"
              .formatted(memory.limit() >> 20));
    } else if (needed > charged) {
      long more = Math.min(needed + BASE_BYTES, memory.limit()) - charged;
      if (!memory.tryCharge(more)) {
        throw new NoRoom();
      }
      charged += more;
    }
  }
}
