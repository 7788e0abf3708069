package dev.cqlgate.gateway.http;

/** Who may use a route. */
public enum AccessLevel {
  /** Anybody, such as a load balancer. The route gets no session and no request body. */
  OPEN,
  /** Any user who can log in to Cassandra, with any client. For routes that change nothing. */
  VIEW,
  /** Any user who can log in to Cassandra, but not from a browser. */
  MANAGE,
  /** As {@link #VIEW}, but of other origins' web pages only those that the settings list. */
  SEARCH,
  /** As {@link #MANAGE}, for routes that write rows. */
  UPDATE
}
