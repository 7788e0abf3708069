package dev.cqlgate.gateway.relay;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import dev.cqlgate.gateway.framing.MemoryBudget;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.Envelope;
import dev.cqlgate.gateway.protocol.MalformedMessageException;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.gateway.protocol.Request;
import dev.cqlgate.gateway.statement.Caller;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One request of a client, from its arrival to its one answer. Only the connection's event loop may
 * use it. Every continuation that it runs is guarded, so a fault still ends in an answer.
 */
public final class Exchange {
  private static final Logger LOG = LoggerFactory.getLogger(Exchange.class);

  private final ClientConnection connection;
  private final int version;
  private final int stream;
  private final int requestLength;
  private final long arrivedNanos = System.nanoTime();

  private RequestKind kind = RequestKind.OTHER;
  private boolean answered;

  /** Counts the request while it waits in the gateway, as for the parser. Null after that. */
  private @Nullable MemoryBudget chargedTo;

  Exchange(ClientConnection connection, Envelope request, MemoryBudget requests) {
    this.connection = connection;
    this.version = request.version();
    this.stream = request.stream();
    this.requestLength = request.body().length;
    this.chargedTo = requests;
    requests.charge(requestLength);
  }

  public int version() {
    return version;
  }

  public Caller caller() {
    return connection.caller();
  }

  /** The request's own keyspace if it has one, else that of the last successful USE. */
  public @Nullable String keyspaceOr(@Nullable String ofRequest) {
    return ofRequest != null ? ofRequest : connection.keyspace();
  }

  /** Labels the request. Writes and PREPAREs also hold back a USE and the write barrier. */
  public void is(RequestKind newKind) {
    kind = newKind;
    if (kind == RequestKind.SEARCH) {
      refund(); // searches have a budget of their own
    }
    if (kind == RequestKind.WRITE
        || kind == RequestKind.INDEXED_WRITE
        || kind == RequestKind.PREPARE) {
      connection.order().track(this);
    }
  }

  /**
   * Holds back a USE, for a statement that reaches Cassandra only after the gateway's own steps.
   */
  public void bindToKeyspace() {
    connection.order().bindToKeyspace(this);
  }

  /** Sends the request to Cassandra, and its answer to the client. */
  public void relay(Envelope request) {
    connection.upstream().send(request, this::answer);
    refund();
  }

  /** Sends the request to Cassandra, and leaves its answer to the continuation. */
  public void relay(Envelope request, Consumer<Envelope> onAnswer) {
    connection.upstream().send(request, answer -> guarded(() -> onAnswer.accept(answer)));
    refund();
  }

  /** Relays a USE, with no other statement racing it. */
  public void relayUse(Envelope request) {
    connection.order().runAlone(this, () -> relay(request, this::followUse));
  }

  /** Sends a request in the client's name. Unlike the other methods, any thread may call it. */
  public CompletableFuture<Reply> ask(Request request) {
    return connection.caller().send(request);
  }

  /** Continues on the event loop once the step is done, or answers with its failure. */
  public <T> void after(CompletableFuture<T> step, Consumer<T> next) {
    after(step, next, this::fail);
  }

  /** Continues on the event loop with the step's value, or with its failure. */
  @SuppressWarnings("FutureReturnValueIgnored") // both outcomes are handled
  public <T> void after(CompletableFuture<T> step, Consumer<T> next, Consumer<Throwable> failed) {
    if (step.isDone() && !step.isCompletedExceptionally()) {
      next.accept(step.join()); // the usual case; whoever called is guarded already
      return;
    }
    step.whenComplete(
        (value, failure) -> {
          Runnable action =
              failure == null ? () -> next.accept(value) : () -> failed.accept(failure);
          if (connection.upstream().loop().inEventLoop()) {
            guarded(action);
          } else {
            connection.upstream().loop().execute(() -> guarded(action));
          }
        });
  }

  public void answer(Reply reply) {
    answer(reply.encode(version));
  }

  /** Only the first answer counts. */
  public void answer(Envelope answer) {
    if (!answered) {
      answered = true;
      refund();
      connection.finish(this, answer.onStream(stream));
    }
  }

  void fail(Throwable failure) {
    if (CqlError.unwrap(failure) instanceof MalformedMessageException) {
      connection.dropAsMalformed();
    }
    answer(errorFor(failure).encode(version));
  }

  /** What a client is told of a failure. One that nobody foresaw is logged too. */
  public static CqlError errorFor(Throwable failure) {
    Throwable cause = CqlError.unwrap(failure);
    if (cause instanceof CqlError error) {
      return error;
    }
    if (cause instanceof MalformedMessageException) {
      return CqlError.of(ErrorCode.PROTOCOL_ERROR, String.valueOf(cause.getMessage()));
    }
    LOG.error("A request failed unexpectedly", cause);
    return CqlError.server("The gateway failed unexpectedly; its log has the details: " + cause);
  }

  void guarded(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException | StackOverflowError e) {
      fail(e);
    }
  }

  RequestKind kind() {
    return kind;
  }

  public int requestLength() {
    return requestLength;
  }

  long arrivedNanos() {
    return arrivedNanos;
  }

  private void refund() {
    if (chargedTo != null) {
      chargedTo.refund(requestLength);
      chargedTo = null;
    }
  }

  private void followUse(Envelope answer) {
    Reply.chosenKeyspace(answer).ifPresent(connection::useKeyspace);
    answer(answer);
  }
}
