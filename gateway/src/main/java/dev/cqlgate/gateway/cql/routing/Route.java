package dev.cqlgate.gateway.cql.routing;

import dev.cqlgate.gateway.cql.relay.RequestKind;
import dev.cqlgate.gateway.cql.statement.LocalStatement;
import dev.cqlgate.gateway.cql.statement.WrappedStatement;
import dev.cqlgate.write.WritePlan;

/** How a statement is handled, given the indexes that exist now. */
sealed interface Route {
  /** Routes that need no parse. */
  enum Plain implements Route {
    /** To Cassandra, untouched. */
    RELAY,
    /** To Cassandra, and the connection follows its reply. */
    USE,
    /** A SELECT on an indexed table: to Cassandra, and to the index only if Cassandra refuses. */
    CASSANDRA_FIRST
  }

  /** A write to an indexed table. */
  record IndexedWrite(WritePlan plan) implements Route {}

  /** The gateway answers. */
  record Local(LocalStatement statement, RequestKind kind) implements Route {}

  /** Cassandra answers, and the gateway checks the request or amends the reply. */
  record Wrapped(WrappedStatement statement) implements Route {}
}
