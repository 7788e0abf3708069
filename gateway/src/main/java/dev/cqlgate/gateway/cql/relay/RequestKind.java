package dev.cqlgate.gateway.cql.relay;

/** The kinds of request that the metrics tell apart. */
public enum RequestKind {
  /** A SELECT that Cassandra answers. */
  READ,
  /** A write that cannot change any index. */
  WRITE,
  INDEXED_WRITE,
  SEARCH,
  PREPARE,
  /** Everything else: schema and index management, the topology, logins and heartbeats. */
  OTHER
}
