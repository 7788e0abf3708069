package dev.cqlgate.gateway.cql.relay;

/** What a request turned out to be, as the metrics label it. */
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
