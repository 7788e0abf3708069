package dev.cqlgate.protocol.framing;

import dev.cqlgate.protocol.Envelope;

/** Receives the envelopes that are decoded from a connection. */
public interface EnvelopeSink {
  void onEnvelope(Envelope envelope);

  /** Is asked before a body gets any memory. One that is not accepted counts as oversized. */
  default boolean accepts(int stream, int length) {
    return true;
  }

  /** A message above the size limit, as its header alone. Its body is skipped. */
  void onOversized(Envelope header, int length);
}
