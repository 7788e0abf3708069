package dev.cqlgate.gateway.settings;

/**
 * A failure of a command that its user can fix. The message is printed as one line, without a stack
 * trace.
 */
public final class StartupException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StartupException(String message) {
    super(message);
  }

  public StartupException(String message, Throwable cause) {
    super(message, cause);
  }
}
