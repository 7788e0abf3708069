package dev.cqlgate.protocol.framing;

/** The peer offered a protocol version that the gateway does not speak. */
final class UnsupportedVersionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int version;

  /** Drivers step down only on Cassandra's own wording. */
  UnsupportedVersionException(int version) {
    super(
        "Invalid or unsupported protocol version ("
            + version
            + "); supported versions are (3/v3, 4/v4, 5/v5)",
        null,
        false,
        false);
    this.version = version;
  }

  int version() {
    return version;
  }
}
