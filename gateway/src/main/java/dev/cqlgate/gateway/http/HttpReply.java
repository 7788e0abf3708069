package dev.cqlgate.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * The reply to an HTTP request. A browser neither caches it nor runs anything in it, unless the
 * route sets {@code Cache-Control} or {@code Content-Security-Policy} itself.
 */
public record HttpReply(int status, Map<String, String> headers, Body body) {
  /**
   * The Server header. Tools use it to tell the gateway from Solr, whose default port is the same.
   */
  public static final String SERVER = "cqlgate";

  /** The content of a reply. */
  public sealed interface Body {}

  /** A body that is complete in memory. Sending does not change the buffer, so it can be reused. */
  public record FixedBody(ByteBuffer content) implements Body {}

  /**
   * A body that is complete in memory, and counts against a budget.
   *
   * @param release is run once, when the body is sent or the connection is closed
   * @param isContended whether others wait for the budget. The client must then read on promptly.
   */
  public record ChargedBody(ByteBuffer content, Runnable release, BooleanSupplier isContended)
      implements Body {}

  /** A body that is sent as it is produced. */
  @FunctionalInterface
  public non-sealed interface StreamedBody extends Body {
    /**
     * Starts to produce the body. It is called on the port's event loop, so it must not block. The
     * request's session has been released by then. It is not called for HEAD.
     *
     * @return completes after the last write; if it fails, the connection is closed
     */
    CompletableFuture<Void> writeTo(ReplyStream out);
  }

  public HttpReply {
    headers = Map.copyOf(headers);
  }

  public static HttpReply of(int status, String contentType, byte[] content) {
    return new HttpReply(
        status, Map.of("Content-Type", contentType), new FixedBody(ByteBuffer.wrap(content)));
  }

  public static HttpReply text(int status, String text) {
    return of(status, "text/plain; charset=utf-8", text.getBytes(UTF_8));
  }

  /** A 200 reply with a streamed body. */
  public static HttpReply stream(String contentType, StreamedBody body) {
    return new HttpReply(200, Map.of("Content-Type", contentType), body);
  }

  public HttpReply withHeader(String name, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(name, value);
    return new HttpReply(status, all, body);
  }
}
