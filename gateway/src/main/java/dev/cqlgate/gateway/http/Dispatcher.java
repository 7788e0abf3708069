package dev.cqlgate.gateway.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.SessionPool;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each request through the rules to its route, and turns failures into replies. */
final class Dispatcher implements HttpHandler {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  /** Each may hold an upload, and a connection to Cassandra. */
  private static final int GUARDED_AT_ONCE = 32;

  /** Each holds a thread and a connection, of which health and metrics must find some left. */
  private static final int GUARDED_WAITING = 256;

  private record Mount(AccessLevel exposure, HttpRoute route) {}

  private final NavigableMap<String, Mount> mounts = new ConcurrentSkipListMap<>();
  private final Semaphore places = new Semaphore(GUARDED_AT_ONCE, true);
  private final Semaphore admitted = new Semaphore(GUARDED_AT_ONCE + GUARDED_WAITING);
  private final BrowserFilter browserRule;
  private final BasicAuthenticator loginRule;
  private final int maxBodyBytes;

  Dispatcher(BrowserFilter browserRule, BasicAuthenticator loginRule, int maxBodyBytes) {
    this.browserRule = browserRule;
    this.loginRule = loginRule;
    this.maxBodyBytes = maxBodyBytes;
  }

  void mount(String path, AccessLevel exposure, HttpRoute route) {
    if (mounts.putIfAbsent(path, new Mount(exposure, route)) != null) {
      throw new IllegalStateException("Two routes claim " + path);
    }
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      HttpReply reply = answer(exchange);
      // A client that is still sending would see a reset, not our refusal. The server's limit on
      // a request's time ends an endless body.
      exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
      reply.send(exchange);
    }
  }

  private HttpReply answer(HttpExchange exchange) throws IOException {
    String path = String.valueOf(exchange.getRequestURI().getPath());
    try {
      Mount mount = find(path);
      browserRule.check(mount.exposure(), exchange.getRequestHeaders());
      if (mount.exposure() == AccessLevel.OPEN) {
        return mount.route().handle(new HttpCall(exchange, new byte[0], Optional.empty()));
      }
      if (!admitted.tryAcquire()) {
        throw new HttpError(
            503,
            "The gateway has too many HTTP requests waiting. Try again shortly.",
            Map.of("Retry-After", "1", "Connection", "close"));
      }
      places.acquireUninterruptibly();
      try {
        return afterLogin(mount, exchange);
      } finally {
        places.release();
        admitted.release();
      }
    } catch (RuntimeException failure) {
      return refusal(path, Futures.unwrap(failure)).reply();
    }
  }

  private HttpReply afterLogin(Mount mount, HttpExchange exchange) throws IOException {
    try (SessionPool.Lease lease =
        loginRule.authenticate(exchange.getRequestHeaders().getFirst("Authorization")).join()) {
      return mount
          .route()
          .handle(new HttpCall(exchange, body(exchange), Optional.of(lease.session())));
    }
  }

  private Mount find(String path) {
    // In descending order, a path comes before the folder that holds it, and so wins.
    for (Map.Entry<String, Mount> mount : mounts.descendingMap().entrySet()) {
      String mounted = mount.getKey();
      boolean folder = mounted.length() > 1 && mounted.endsWith("/");
      if (folder
          ? (path + "/").startsWith(mounted)
          : path.equals(mounted) || path.equals(mounted + "/")) {
        return mount.getValue();
      }
    }
    throw new HttpError(
        404, "Nothing is at " + path + ". The routes are " + String.join(" ", mounts.keySet()));
  }

  private byte[] body(HttpExchange exchange) throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(maxBodyBytes + 1);
    if (body.length > maxBodyBytes) {
      throw HttpError.badRequest(
          "The request is over " + maxBodyBytes + " bytes, the limit set by http.max_upload.");
    }
    return body;
  }

  private static HttpError refusal(String path, Throwable failure) {
    if (failure instanceof HttpError error) {
      return error;
    }
    if (failure instanceof RequestException error) {
      return HttpError.of(error);
    }
    LOG.error("Failed to answer an HTTP request for {}", path, failure);
    return new HttpError(500, "The gateway failed to answer. Its log has the cause.");
  }
}
