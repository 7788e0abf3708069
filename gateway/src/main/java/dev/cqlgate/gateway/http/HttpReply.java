package dev.cqlgate.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/**
 * The answer to an HTTP request. Immutable. A browser neither caches it nor runs anything in it,
 * unless the route sets {@code Cache-Control} or {@code Content-Security-Policy} itself.
 */
public final class HttpReply {
  /** Lets tools tell the gateway from Solr, whose usual port is the same. */
  public static final String SERVER = "cqlgate";

  private static final long CHUNKED = 0;
  private static final long NO_BODY = -1;

  /** Writes a body, and flushes whatever the client should see early. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  private final int status;
  private final Map<String, String> headers;
  private final long length;
  private final Body body;

  private HttpReply(int status, Map<String, String> headers, long length, Body body) {
    this.status = status;
    this.headers = headers;
    this.length = length;
    this.body = body;
  }

  public static HttpReply of(int status, String contentType, byte[] content) {
    long length = content.length == 0 ? NO_BODY : content.length;
    return new HttpReply(
        status, Map.of("Content-Type", contentType), length, out -> out.write(content));
  }

  public static HttpReply text(int status, String text) {
    return of(status, "text/plain; charset=utf-8", text.getBytes(UTF_8));
  }

  /** A status 200 whose body is written bit by bit. The caller's login ends before it starts. */
  public static HttpReply stream(String contentType, Body body) {
    return new HttpReply(200, Map.of("Content-Type", contentType), CHUNKED, body);
  }

  public HttpReply withHeader(String name, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(name, value);
    return new HttpReply(status, all, length, body);
  }

  void send(HttpExchange exchange) throws IOException {
    Headers sent = exchange.getResponseHeaders();
    sent.set("Server", SERVER);
    sent.set("Cache-Control", "no-store");
    sent.set("Content-Security-Policy", "default-src 'none'; sandbox");
    sent.set("X-Content-Type-Options", "nosniff");
    headers.forEach(sent::set);
    if (length == NO_BODY || exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, NO_BODY);
    } else {
      exchange.sendResponseHeaders(status, length);
      body.writeTo(exchange.getResponseBody());
    }
  }
}
