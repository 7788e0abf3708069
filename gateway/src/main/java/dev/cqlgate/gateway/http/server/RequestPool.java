package dev.cqlgate.gateway.http.server;

/**
 * What the requests of one kind share. Searches, updates and the rest each have their own, so that
 * none can starve another. Confined to the event loop.
 *
 * @param permits one for each running request
 * @param bodyBytes one for each byte of a large body
 */
record RequestPool(HttpLimits.Requests limits, RequestLimiter permits, RequestLimiter bodyBytes) {
  RequestPool(HttpLimits.Requests limits) {
    this(
        limits,
        new RequestLimiter(limits.maxRunning(), limits.maxWaiting()),
        new RequestLimiter(limits.totalBodyBytes(), Integer.MAX_VALUE));
  }
}
