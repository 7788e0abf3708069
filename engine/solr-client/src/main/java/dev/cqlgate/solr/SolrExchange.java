package dev.cqlgate.solr;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** One request to one node, and its outcome. The first outcome counts. */
@SuppressWarnings("FutureReturnValueIgnored") // Every outcome is passed to the result.
final class SolrExchange {
  static final int MOST_REPLY_BYTES = 64 << 20;

  private final SolrNode node;
  private final EncodedRequest request;
  private final ReplyBody body;
  private final long deadlineNanos;
  private final Duration timeout;
  private final CompletableFuture<NamedList<Object>> result = new CompletableFuture<>();

  SolrExchange(
      SolrNode node, EncodedRequest request, ReplyBody body, long deadlineNanos, Duration timeout) {
    this.node = node;
    this.body = body;
    this.request = request;
    this.deadlineNanos = deadlineNanos;
    this.timeout = timeout;
  }

  EncodedRequest request() {
    return request;
  }

  long nanosLeft() {
    return deadlineNanos - System.nanoTime();
  }

  CompletableFuture<NamedList<Object>> result() {
    return result;
  }

  /** Takes a part of the reply's body. The future completes when the next may be read. */
  CompletableFuture<Void> receive(byte[] part) {
    if (body.length() + part.length > MOST_REPLY_BYTES) {
      end(
          new SolrRefusedException(
              400, "Solr's reply is over " + (MOST_REPLY_BYTES >> 20) + " MiB. Ask for less."));
      return CompletableFuture.allOf();
    }
    return body.add(part).exceptionally(this::end);
  }

  /** Call it once the whole body has been received. */
  void answer(int status, @Nullable String mediaType) {
    body.decode(mediaType)
        .thenAccept(
            content -> {
              body.release();
              result.complete(ReplyParser.read(node.url(), status, content.orElse(null)));
            })
        .exceptionally(this::end);
  }

  /** For a failure of the connection, or of the wait for one. */
  void fail(Throwable failure) {
    end(ReplyParser.unanswered(node.url(), failure, timeout));
  }

  void abandon() {
    fail(new IOException("the gateway is stopping"));
  }

  private @Nullable Void end(Throwable failure) {
    body.release();
    result.completeExceptionally(
        failure instanceof CompletionException wrapper
            ? requireNonNull(wrapper.getCause())
            : failure);
    return null;
  }
}
