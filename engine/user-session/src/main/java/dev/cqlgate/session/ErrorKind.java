package dev.cqlgate.session;

/** The categories of failure. Each port maps them to its own codes. */
public enum ErrorKind {
  /** The statement cannot be parsed. */
  SYNTAX,
  /** The request is wrong, or too costly. Sending it again will not help. */
  INVALID,
  /** The user name or the password is wrong. */
  UNAUTHENTICATED,
  /** The user lacks a permission. */
  UNAUTHORIZED,
  /** There is no capacity now. A later try may work. */
  OVERLOADED,
  /** The request used up its time, and would do so on another gateway too. */
  TIMED_OUT,
  /** Cassandra or Solr cannot serve the request now. */
  UNAVAILABLE
}
