package dev.cqlgate.gateway.http.server;

import java.time.Duration;

/**
 * The bounds of an HTTP port. {@link RequestDecoder} has those on the size of a request's head.
 *
 * @param maxConnections open connections; one more evicts the least recently active
 * @param maxRunning requests that hold a permit, and so may hold a session, a body and a thread
 * @param maxWaiting requests that wait for a permit, and hold only their connection
 * @param maxBodyBytes the body of one request
 * @param maxUnsentBytes all replies that are being sent without a permit, such as metrics
 * @param idleTimeout how long a connection may go without a request
 * @param requestTimeout how long a client may take to send a head, and then again a body
 * @param writeTimeout how long a client may leave a reply unread
 */
record HttpLimits(
    int maxConnections,
    int maxRunning,
    int maxWaiting,
    int maxBodyBytes,
    int maxUnsentBytes,
    Duration idleTimeout,
    Duration requestTimeout,
    Duration writeTimeout) {
  static final int DEFAULT_MAX_RUNNING = 32;

  HttpLimits {
    // Running and waiting requests are never evicted, so health checks need a connection beyond
    // them.
    if (maxConnections <= maxRunning + maxWaiting) {
      throw new IllegalArgumentException(
          "maxConnections is %d, but must exceed %d"
              .formatted(maxConnections, maxRunning + maxWaiting));
    }
  }

  static HttpLimits defaults(int maxBodyBytes) {
    return new HttpLimits(
        /* maxConnections= */ 1000,
        DEFAULT_MAX_RUNNING,
        /* maxWaiting= */ 256,
        maxBodyBytes,
        /* maxUnsentBytes= */ 16 << 20,
        /* idleTimeout= */ Duration.ofSeconds(30),
        /* requestTimeout= */ Duration.ofSeconds(30),
        /* writeTimeout= */ Duration.ofSeconds(60));
  }
}
