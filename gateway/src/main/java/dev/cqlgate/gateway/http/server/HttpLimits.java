package dev.cqlgate.gateway.http.server;

import dev.cqlgate.gateway.http.HttpError;
import java.time.Duration;
import java.util.stream.Stream;

/**
 * The bounds of an HTTP port. {@link RequestDecoder} has those on the size of a request's head.
 *
 * @param maxConnections open connections; one more evicts the least recently active
 * @param others the requests with a login that are neither searches nor updates
 * @param maxUnsentBytes all replies that are being sent with neither a permit nor a charge
 * @param idleTimeout how long a connection may go without a request
 * @param requestTimeout how long a client may take to send a head, and then again a body
 * @param writeTimeout how long a client may leave a reply unread
 */
record HttpLimits(
    int maxConnections,
    Requests searches,
    Requests updates,
    Requests others,
    int maxUnsentBytes,
    Duration idleTimeout,
    Duration requestTimeout,
    Duration writeTimeout) {
  static final int DEFAULT_MAX_RUNNING = 32;

  /**
   * The bounds of one kind of request.
   *
   * @param maxRunning requests that hold a permit, and so may hold a session, a body and a thread
   * @param maxWaiting requests that wait for a permit, and hold only their connection
   * @param maxBodyBytes the body of one request
   * @param totalBodyBytes the large bodies of all running requests
   * @param tooLarge the answer to a larger body
   */
  record Requests(
      int maxRunning, int maxWaiting, int maxBodyBytes, long totalBodyBytes, HttpError tooLarge) {
    /** Those of the routes that manage indexes. */
    static Requests ofUploads(int maxRunning, int maxWaiting, int maxBytes) {
      return new Requests(
          maxRunning,
          maxWaiting,
          maxBytes,
          (long) maxRunning * maxBytes,
          HttpError.badRequest(
              "The request is over " + maxBytes + " bytes, the limit set by http.max_upload."));
    }
  }

  HttpLimits {
    // Running and waiting requests are never evicted, so health checks need a connection beyond
    // them.
    int held =
        Stream.of(searches, updates, others)
            .mapToInt(kind -> kind.maxRunning() + kind.maxWaiting())
            .sum();
    if (maxConnections <= held) {
      throw new IllegalArgumentException(
          "maxConnections is %d, but must exceed %d".formatted(maxConnections, held));
    }
  }

  static HttpLimits defaults(int maxUploadBytes, int maxBodyBytes, long heapBytes) {
    // The search service refuses a longer request anyway.
    int maxSearchBytes = (int) Math.min(maxBodyBytes, heapBytes / 64);
    String tooLarge = "The request is over %s bytes, the limit set by %s. Send less at a time.";
    String ofSearch = maxSearchBytes < maxBodyBytes ? "the gateway's -Xmx" : "http.max_body";
    return new HttpLimits(
        /* maxConnections= */ 1000,
        new Requests(
            /* maxRunning= */ 128,
            /* maxWaiting= */ 384,
            maxSearchBytes,
            2L * maxSearchBytes,
            new HttpError(413, tooLarge.formatted(maxSearchBytes, ofSearch))),
        new Requests(
            /* maxRunning= */ 32,
            /* maxWaiting= */ 128,
            maxBodyBytes,
            Math.max(maxBodyBytes, heapBytes / 8),
            new HttpError(413, tooLarge.formatted(maxBodyBytes, "http.max_body"))),
        Requests.ofUploads(DEFAULT_MAX_RUNNING, /* maxWaiting= */ 256, maxUploadBytes),
        /* maxUnsentBytes= */ 16 << 20,
        /* idleTimeout= */ Duration.ofSeconds(30),
        /* requestTimeout= */ Duration.ofSeconds(30),
        /* writeTimeout= */ Duration.ofSeconds(60));
  }
}
