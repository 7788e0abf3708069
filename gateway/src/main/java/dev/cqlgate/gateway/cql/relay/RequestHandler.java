package dev.cqlgate.gateway.cql.relay;

import dev.cqlgate.protocol.Envelope;

/** Decides what becomes of a logged-in client's QUERY, PREPARE, EXECUTE or BATCH. */
public interface RequestHandler {
  /** Called on the connection's event loop. Whatever it throws becomes the exchange's answer. */
  void handle(Envelope request, Exchange exchange);

  /** Whether a request waits for memory that the handler shares out. Any thread may ask. */
  boolean isContended();
}
