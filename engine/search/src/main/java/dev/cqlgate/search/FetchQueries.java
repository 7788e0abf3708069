package dev.cqlgate.search;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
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
  private final Function<List<ByteBuffer>, BoundValues> values;
  private final Consumer<List<String>> warnings;
  private boolean traceWanted;
  private @Nullable UUID tracingId;

  FetchQueries(
      UserSession session,
      SearchRequest request,
      SearchArguments.Values values,
      Consumer<List<String>> warnings) {
    this(session, request.id(), request.consistency(), values::forFetch, warnings);
    this.traceWanted = request.traced();
  }

  private FetchQueries(
      UserSession session,
      RequestId id,
      ConsistencyLevel consistency,
      Function<List<ByteBuffer>, BoundValues> values,
      Consumer<List<String>> warnings) {
    this.session = session;
    this.id = id;
    this.consistency = consistency;
    this.values = values;
    this.warnings = warnings;
  }

  /** For a plan that selects plain columns, and so takes no values but the key. */
  static FetchQueries ofColumns(
      UserSession session, RequestId id, ConsistencyLevel level, Consumer<List<String>> warnings) {
    return new FetchQueries(session, id, level, BoundValues::positional, warnings);
  }

  /** See {@link Query#withLengthCheck} for the predicate. */
  CompletableFuture<QueryResult> run(String cql, List<ByteBuffer> key, IntPredicate admitsLength) {
    Query query =
        Query.select(cql, values.apply(key))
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
