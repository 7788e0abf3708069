package dev.cqlgate.gateway.cql.ddl;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import dev.cqlgate.gateway.admin.AdminErrors;
import dev.cqlgate.gateway.cql.statement.ClientRequest;
import dev.cqlgate.gateway.cql.statement.LocalStatement;
import dev.cqlgate.gateway.cql.statement.PreparedMetadata;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** A statement without markers that the gateway answers. */
record IndexCommand(
    List<ColumnSpec> columns,
    BiFunction<UserSession, QueryOptions, CompletableFuture<Reply>> action)
    implements LocalStatement {

  @Override
  public CompletableFuture<PreparedMetadata> describe(UserSession session) {
    return completedFuture(new PreparedMetadata(List.of(), columns));
  }

  @Override
  public CompletableFuture<Reply> run(ClientRequest request, QueryOptions options) {
    if (!options.values().values().isEmpty()) {
      throw RequestException.invalid("This statement has no markers, so it takes no bound values.");
    }
    return action
        .apply(request.session(), options)
        .exceptionallyCompose(
            failure -> CompletableFuture.failedFuture(AdminErrors.translate(failure)));
  }
}
