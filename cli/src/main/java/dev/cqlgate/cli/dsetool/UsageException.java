package dev.cqlgate.cli.dsetool;

/** A command line that is wrong in itself. The message has no full stop. */
final class UsageException extends RuntimeException {
  UsageException(String message) {
    super(message, null, false, false);
  }
}
