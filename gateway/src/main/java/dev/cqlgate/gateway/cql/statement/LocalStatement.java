package dev.cqlgate.gateway.cql.statement;

import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.session.UserSession;
import java.util.concurrent.CompletableFuture;

/** A statement that Cassandra does not know, such as a search: the gateway answers it. */
public non-sealed interface LocalStatement extends InterceptedStatement {
  /** Checks the statement for a PREPARE. */
  CompletableFuture<PreparedMetadata> describe(UserSession session);

  /** Rows always come with their columns; the router drops them where the client can do without. */
  CompletableFuture<Reply> run(ClientRequest request, QueryOptions options);
}
