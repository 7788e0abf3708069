package dev.cqlgate.protocol.framing;

import dev.cqlgate.protocol.Envelope;

/** Takes what a connection's bytes turn out to be. */
public interface EnvelopeSink {
  void onEnvelope(Envelope envelope);

  /** Is asked before a body gets any memory. One that is not accepted counts as oversized. */
  default boolean accepts(int stream, int length) {
    return true;
  }

  /** A message above the size limit, as its header alone. Its body is skipped. */
  void onOversized(Envelope header, int length);
}
