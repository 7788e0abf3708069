package dev.cqlgate.protocol;

/** The peer's bytes break the protocol, so its connection cannot go on. */
public final class MalformedMessageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public MalformedMessageException(String message) {
    super(message, null, false, false);
  }
}
