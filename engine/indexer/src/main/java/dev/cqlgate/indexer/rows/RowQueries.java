package dev.cqlgate.indexer.rows;

import static java.util.stream.Collectors.joining;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.cql.BoundStatement;
import com.datastax.oss.driver.api.core.cql.BoundStatementBuilder;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.metadata.TokenMap;
import com.datastax.oss.driver.api.core.type.codec.TypeCodec;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.types.ClusteringRange;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.Slice;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The SELECT statements of one index. Keys are bound as bytes, so their types never matter. */
@ThreadSafe
final class RowQueries {
  /** Large enough to amortise a request's cost, and within the usual guardrails for IN. */
  private static final int KEYS_PER_READ = 20;

  private static final TypeCodec<List<ByteBuffer>> LIST = TypeCodecs.listOf(TypeCodecs.BLOB);

  private final CqlSession session;
  private final TableShape table;
  private final String from;
  private final String select;
  private final String token;

  /** The query for a key prefix, by its number of clustering columns. */
  private final List<String> prefixQueries = new ArrayList<>();

  private final String groupQuery;
  private final Map<String, PreparedStatement> prepared = new ConcurrentHashMap<>();

  RowQueries(CqlSession session, TableShape table, RowSelection selection) {
    this.session = session;
    this.table = table;
    from = " FROM " + quote(table.id().keyspace()) + "." + quote(table.id().name());
    select = "SELECT " + selection.asCql() + from + " WHERE ";
    token = "token(" + names(table.partitionKey()) + ")";
    String restrictions =
        table.partitionKey().stream().map(each -> each.asCql() + " = ?").collect(joining(" AND "));
    // With a limit below the page size, Cassandra reads the partitions concurrently.
    groupQuery =
        select
            + (table.clustering().isEmpty()
                ? names(table.partitionKey())
                : restrictions + " AND (" + names(table.clustering()) + ")")
            + " IN ? LIMIT "
            + KEYS_PER_READ;
    prefixQueries.add(select + restrictions);
    for (Column column : table.clustering()) {
      restrictions += " AND " + column.asCql() + " = ?";
      prefixQueries.add(select + restrictions);
    }
  }

  /** Sorts whole keys into groups that one request can read from the same replicas. */
  List<List<RowKey>> group(Collection<RowKey> keys) {
    Function<RowKey, Object> groupOf = groupedBy();
    List<List<RowKey>> groups = new ArrayList<>();
    Map<Object, List<RowKey>> filling = new HashMap<>();
    for (RowKey key : keys) {
      Object by = groupOf.apply(key);
      List<RowKey> group = filling.get(by);
      if (group == null || group.size() == KEYS_PER_READ) {
        group = new ArrayList<>();
        filling.put(by, group);
        groups.add(group);
      }
      group.add(key);
    }
    return groups;
  }

  private Function<RowKey, Object> groupedBy() {
    if (!table.clustering().isEmpty() || table.partitionKey().size() > 1) {
      return RowKey::partition;
    }
    CqlIdentifier keyspace = CqlIdentifier.fromInternal(table.id().keyspace());
    Optional<TokenMap> ring = session.getMetadata().getTokenMap();
    return ring.isEmpty()
        ? key -> keyspace
        : key -> ring.get().getReplicas(keyspace, key.partition().routingKey());
  }

  /** Selects the rows of one {@link #group}. */
  BoundStatement rows(List<RowKey> group) {
    RowKey first = group.get(0);
    if (group.size() == 1) {
      return bind(prefixQueries.get(first.clustering().size()), first.cells());
    }
    boolean clustered = !table.clustering().isEmpty();
    List<ByteBuffer> inValues = new ArrayList<>(group.size());
    for (RowKey key : group) {
      inValues.add(clustered ? tuple(key.clustering()) : key.partition().components().get(0));
    }
    List<ByteBuffer> values =
        new ArrayList<>(clustered ? first.partition().components() : List.of());
    values.add(list(inValues));
    return bind(groupQuery, values).setRoutingKey(first.partition().routingKey());
  }

  BoundStatement within(Slice slice) {
    int prefixSize = slice.prefix().clustering().size();
    StringBuilder query = new StringBuilder(prefixQueries.get(prefixSize));
    List<ByteBuffer> values = slice.prefix().cells();
    BiConsumer<String, ClusteringRange.Bound> restrict =
        (operator, bound) -> {
          query.append(
              " AND "
                  + table.clustering().get(prefixSize).asCql()
                  + operator
                  + (bound.inclusive() ? "= ?" : " ?"));
          values.add(bound.value());
        };
    slice.range().lower().ifPresent(bound -> restrict.accept(" >", bound));
    slice.range().upper().ifPresent(bound -> restrict.accept(" <", bound));
    return bind(query.toString(), values);
  }

  BoundStatement within(Scope.TokenInterval range) {
    return prepare(select + token + " >= ? AND " + token + " <= ?")
        .bind(range.first(), range.last());
  }

  /** Selects the tokens of the table's first rows. */
  BoundStatement firstTokens(int limit) {
    return prepare("SELECT " + token + from + " LIMIT ?").bind(limit);
  }

  private BoundStatement bind(String query, List<ByteBuffer> values) {
    BoundStatementBuilder statement = prepare(query).boundStatementBuilder();
    for (int i = 0; i < values.size(); i++) {
      statement = statement.setBytesUnsafe(i, values.get(i).duplicate());
    }
    return statement.build();
  }

  private PreparedStatement prepare(String query) {
    PreparedStatement statement = prepared.get(query);
    if (statement == null) {
      statement = Blocking.get(session.prepareAsync(query).toCompletableFuture());
      prepared.put(query, statement);
    }
    return statement;
  }

  private static ByteBuffer list(List<ByteBuffer> elements) {
    return Objects.requireNonNull(LIST.encode(elements, ProtocolVersion.V4));
  }

  /** A tuple is encoded like a list, but without the count. */
  private static ByteBuffer tuple(List<ByteBuffer> members) {
    return list(members).position(Integer.BYTES).slice();
  }

  private static String names(List<Column> columns) {
    return columns.stream().map(Column::asCql).collect(joining(", "));
  }

  private static String quote(String name) {
    return CqlIdentifier.fromInternal(name).asCql(false);
  }
}
