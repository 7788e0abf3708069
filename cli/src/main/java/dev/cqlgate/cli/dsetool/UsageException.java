package dev.cqlgate.cli.dsetool;

/** A mistake in the command line. The message has no full stop. */
final class UsageException extends RuntimeException {
  UsageException(String message) {
    super(message, null, false, false);
  }
}
