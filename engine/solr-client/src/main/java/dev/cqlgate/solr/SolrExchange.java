package dev.cqlgate.solr;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.solr.http.EncodedRequest;
import dev.cqlgate.solr.http.Endpoint;
import dev.cqlgate.solr.http.HttpTransport;
import dev.cqlgate.solr.http.TransportExchange;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a transport receives into a decoded reply, or into one of this package's exceptions.
 * Only its transport's executor may call it.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every outcome is passed to the result.
final class SolrExchange implements TransportExchange {
  static final int MAX_REPLY_BYTES = 64 << 20;

  private final URI node;
  private final EncodedRequest request;
  private final ReplyBody body;
  private final Deadline deadline;
  private final CompletableFuture<NamedList<Object>> result = new CompletableFuture<>();

  private SolrExchange(URI node, EncodedRequest request, ReplyBody body, Deadline deadline) {
    this.node = node;
    this.request = request;
    this.body = body;
    this.deadline = deadline;
  }

  /**
   * Sends a request to one node, once. Never blocks. The future fails with one of this package's
   * exceptions, or with the memory's.
   */
  static CompletableFuture<NamedList<Object>> send(
      HttpTransport transport,
      Endpoint node,
      EncodedRequest request,
      ReplyMemory memory,
      Deadline deadline) {
    return transport
        .send(
            node,
            executor ->
                new SolrExchange(node.url(), request, new ReplyBody(memory, executor), deadline))
        .result();
  }

  @Override
  public EncodedRequest request() {
    return request;
  }

  @Override
  public long nanosLeft() {
    return deadline.nanosLeft();
  }

  @Override
  public CompletableFuture<NamedList<Object>> result() {
    return result;
  }

  @Override
  public CompletableFuture<Void> receive(byte[] part) {
    if (body.length() + part.length > MAX_REPLY_BYTES) {
      end(
          new SolrRefusedException(
              400, "Solr's reply is over " + (MAX_REPLY_BYTES >> 20) + " MiB. Ask for less."));
      return CompletableFuture.allOf();
    }
    return body.add(part).exceptionally(this::end);
  }

  @Override
  public void finish(int status, @Nullable String mediaType) {
    body.decode(mediaType)
        .thenAccept(
            content -> {
              body.release();
              result.complete(ReplyParser.read(node, status, content.orElse(null)));
            })
        .exceptionally(this::end);
  }

  @Override
  public void fail(Throwable failure) {
    end(ReplyParser.noReply(node, failure, deadline.timeout()));
  }

  private @Nullable Void end(Throwable failure) {
    body.release();
    result.completeExceptionally(Futures.unwrap(failure));
    return null;
  }
}
