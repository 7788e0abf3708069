package dev.cqlgate.session;

/** An error from Cassandra. Its cause is the original, so that a port can pass on every detail. */
public final class CassandraException extends RequestException {
  private static final long serialVersionUID = 1L;

  private final boolean mayHaveApplied;

  public CassandraException(ErrorKind kind, boolean mayHaveApplied, Throwable original) {
    super(kind, String.valueOf(original.getMessage()), original);
    this.mayHaveApplied = mayHaveApplied;
  }

  /** Whether a write that failed with this error may still take effect, as after a timeout. */
  public boolean mayHaveApplied() {
    return mayHaveApplied;
  }
}
