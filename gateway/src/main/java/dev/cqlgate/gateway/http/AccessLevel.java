package dev.cqlgate.gateway.http;

/** Who may use a route. */
public enum AccessLevel {
  /** Anybody, such as a load balancer that checks health. */
  OPEN,
  /** Whoever can log in to Cassandra, with any client. For routes that change nothing. */
  VIEW,
  /** Whoever can log in to Cassandra, but never from a browser. */
  MANAGE
}
