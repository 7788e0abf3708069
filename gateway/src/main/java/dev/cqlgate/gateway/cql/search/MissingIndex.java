package dev.cqlgate.gateway.cql.search;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.cqlgate.gateway.cql.statement.ClientRequest;
import dev.cqlgate.gateway.cql.statement.LocalStatement;
import dev.cqlgate.gateway.cql.statement.PreparedMetadata;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.search.SearchException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.TableId;
import java.util.concurrent.CompletableFuture;

/** A search of a table without a working index. If the table is missing too, that error wins. */
record MissingIndex(TableId table, SearchException error) implements LocalStatement {
  @Override
  public CompletableFuture<PreparedMetadata> describe(UserSession session) {
    return refuse(session);
  }

  @Override
  public CompletableFuture<Reply> run(ClientRequest request, QueryOptions options) {
    return refuse(request.session());
  }

  private <T> CompletableFuture<T> refuse(UserSession session) {
    return session
        .describe("SELECT * FROM " + table.asCql())
        .thenCompose(exists -> failedFuture(error));
  }
}
