package dev.cqlgate.session;

/**
 * Names a request in the TRACE log, such as {@code cql-7/42}.
 *
 * @param port the kind of port that it came through
 * @param connection the number of its connection on that port
 * @param sequence its number on that connection
 */
public record RequestId(String port, long connection, long sequence) {
  @Override
  public String toString() {
    return port + "-" + connection + "/" + sequence;
  }
}
