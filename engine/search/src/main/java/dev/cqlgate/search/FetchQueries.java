package dev.cqlgate.search;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.session.UserSession;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the statements of one request's fetch plan as its user. Only the first one is traced. */
final class FetchQueries {
  private static final Logger LOG = LoggerFactory.getLogger(FetchQueries.class);

  private final UserSession session;
  private final RequestId id;
  private final ConsistencyLevel consistency;
  private final SearchArguments.Values values;
  private final Consumer<List<String>> warnings;
  private boolean traceWanted;
  private @Nullable UUID tracingId;

  FetchQueries(
      UserSession session,
      SearchRequest request,
      SearchArguments.Values values,
      Consumer<List<String>> warnings) {
    this.session = session;
    this.id = request.id();
    this.consistency = request.consistency();
    this.traceWanted = request.traced();
    this.values = values;
    this.warnings = warnings;
  }

  /** See {@link Query#withLengthCheck} for the predicate. */
  CompletableFuture<QueryResult> run(String cql, List<ByteBuffer> key, IntPredicate admitsLength) {
    Query query =
        Query.select(cql, values.forFetch(key))
            .at(consistency)
            .withTracing(traceWanted)
            .withLengthCheck(admitsLength);
    traceWanted = false;
    return session
        .query(query)
        .thenApply(
            result -> {
              if (LOG.isTraceEnabled()) {
                LOG.trace("{} read {} rows from Cassandra", id, result.rows().size());
              }
              warnings.accept(result.warnings());
              tracingId = tracingId == null ? result.tracingId() : tracingId;
              return result;
            });
  }

  int metadataVersion() {
    return session.metadataVersion();
  }

  @Nullable UUID tracingId() {
    return tracingId;
  }
}
