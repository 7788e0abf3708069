package dev.cqlgate.protocol.framing;

/** Who is at the other end of a connection. */
public enum PeerKind {
  CLIENT,
  CASSANDRA;

  /** The top bit of a header's first byte marks a response. */
  static final int RESPONSE_BIT = 0x80;

  int inboundDirection() {
    return this == CLIENT ? 0 : RESPONSE_BIT;
  }

  int outboundDirection() {
    return this == CLIENT ? RESPONSE_BIT : 0;
  }
}
