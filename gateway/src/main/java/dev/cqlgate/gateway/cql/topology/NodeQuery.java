package dev.cqlgate.gateway.cql.topology;

import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.response.result.DefaultRows;
import com.datastax.oss.protocol.internal.response.result.RowsMetadata;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Selector;
import dev.cqlgate.gateway.cql.statement.ClientRequest;
import dev.cqlgate.gateway.cql.statement.WrappedStatement;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * A SELECT on a {@link NodeTable}. Cassandra runs it first, which gives its errors and its columns,
 * and the shown rows then take the place of the real ones.
 */
record NodeQuery(Select select, String text, NodeTable table, Topology topology)
    implements WrappedStatement {
  private static final Duration AGREEMENT_POLL = Duration.ofMillis(50);

  /** Together less than the two seconds that the Python driver gives such a query. */
  private static final int AGREEMENT_POLLS = 25;

  @Override
  public CompletableFuture<Reply> run(
      ClientRequest request, QueryOptions options, Original original) {
    return original
        .send(options.withPage(0, null))
        .thenCompose(
            real ->
                shape(request.session())
                    .thenCompose(shape -> results(shape, request, options))
                    .thenApply(rows -> page(real, rows, options)));
  }

  private CompletableFuture<List<List<ByteBuffer>>> results(
      TableShape shape, ClientRequest request, QueryOptions options) {
    UserSession session = request.session();
    RowFilter filter = new RowFilter(select, text, shape, session, options.values());
    CompletableFuture<List<NodeRow>> shown =
        checksAgreement()
            ? onceAgreed(request, AGREEMENT_POLLS)
            : topology.shownTo(request).thenApply(nodes -> nodes.rowsOf(table));
    return shown
        .thenCompose(filter::matching)
        .thenCompose(new Projection(select, text, shape, session)::of)
        .thenCombine(filter.limit(), (rows, limit) -> rows.stream().limit(limit).toList());
  }

  /**
   * The query that every driver sends after DDL, to compare this node's version with its peers'.
   */
  private boolean checksAgreement() {
    return table == NodeTable.LOCAL
        && select.items().size() == 1
        && select.items().get(0).selector() instanceof Selector.Column column
        && column.name().equals(NodeRow.SCHEMA_VERSION);
  }

  /**
   * A gateway that is alone has no peer to show a disagreement with, so the reply waits for the
   * real nodes. After that it has no version, which makes the Java and Python drivers ask again.
   */
  private CompletableFuture<List<NodeRow>> onceAgreed(ClientRequest request, int pollsLeft) {
    Executor later =
        CompletableFuture.delayedExecutor(
            AGREEMENT_POLL.toMillis(), TimeUnit.MILLISECONDS, request.session().executor());
    return topology
        .shownTo(request)
        .thenCompose(
            nodes -> {
              List<NodeRow> rows = nodes.rowsOf(table);
              if (nodes.disagreement().isEmpty() || (pollsLeft == 0 && nodes.hasLivePeer())) {
                return CompletableFuture.completedFuture(rows);
              }
              if (pollsLeft == 0) {
                return CompletableFuture.completedFuture(
                    List.of(
                        rows.get(0).with(TypeCodecs.UUID, null, List.of(NodeRow.SCHEMA_VERSION))));
              }
              return CompletableFuture.completedFuture(pollsLeft - 1)
                  .thenComposeAsync(left -> onceAgreed(request, left), later);
            });
  }

  /** The table's columns in the order of {@code SELECT *}, which differ between releases. */
  private CompletableFuture<TableShape> shape(UserSession session) {
    return session
        .query(Query.select("SELECT * FROM " + table.id().asCql() + " LIMIT 1", BoundValues.NONE))
        .thenApply(
            result -> {
              List<Column> columns = new ArrayList<>();
              for (ColumnDefinition column : result.columns()) {
                columns.add(
                    new Column(
                        column.name(),
                        column.type(),
                        // Key columns keep the order that they are given in.
                        Column.Kind.PARTITION_KEY,
                        false,
                        false));
              }
              return TableShape.of(table.id(), new UUID(0, 0), columns);
            });
  }

  /** The paging state is the number of rows already sent. */
  private static Reply page(Reply real, List<List<ByteBuffer>> rows, QueryOptions options) {
    ByteBuffer state = options.pagingState();
    if (state != null && (state.remaining() != Integer.BYTES || state.duplicate().getInt() < 0)) {
      throw CqlError.of(ErrorCode.PROTOCOL_ERROR, "Invalid value for the paging state");
    }
    int from = state == null ? 0 : Math.min(state.duplicate().getInt(), rows.size());
    int left = rows.size() - from;
    int to = from + (options.pageSize() > 0 ? Math.min(options.pageSize(), left) : left);
    ByteBuffer next = to < rows.size() ? ByteBuffer.allocate(Integer.BYTES).putInt(0, to) : null;
    RowsMetadata columns = real.rows().getMetadata();
    return real.withResult(
        new DefaultRows(
            new RowsMetadata(columns.columnSpecs, next, null, columns.newResultMetadataId),
            new ArrayDeque<>(rows.subList(from, to))));
  }
}
