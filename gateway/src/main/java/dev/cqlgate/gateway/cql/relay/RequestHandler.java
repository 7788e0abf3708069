package dev.cqlgate.gateway.cql.relay;

import dev.cqlgate.protocol.Envelope;

/** Handles a logged-in client's QUERY, PREPARE, EXECUTE or BATCH. */
public interface RequestHandler {
  /** Called on the connection's event loop. Whatever it throws becomes the exchange's answer. */
  void handle(Envelope request, CqlExchange exchange);

  /** Whether a request is waiting for the handler's memory budget. Any thread may ask. */
  boolean isContended();
}
