package dev.cqlgate.indexer.verify;

/** A verification could not be finished. The message is fit to be shown to a user. */
public final class VerifyException extends RuntimeException {
  VerifyException(String message) {
    super(message, null, false, false);
  }
}
