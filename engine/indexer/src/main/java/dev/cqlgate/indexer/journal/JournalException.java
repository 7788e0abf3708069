package dev.cqlgate.indexer.journal;

/** The journal cannot be opened. The message is one line for the operator. */
public final class JournalException extends RuntimeException {
  JournalException(String message) {
    super(message);
  }

  JournalException(String message, Throwable cause) {
    super(message, cause);
  }

  static JournalException newerFormat(Object file, int found, int known) {
    return new JournalException(
        "%s has format version %d, and this release reads version %d: upgrade cqlgate."
            .formatted(file, found, known));
  }
}
