package dev.cqlgate.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.StatementMetadata;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.PackedRows;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** A session that can read the table {@code ks.notes (id int PRIMARY KEY, body text)}. */
final class NotesTable implements UserSession {
  static final TableShape SHAPE =
      TableShape.of(
          new TableId("ks", "notes"),
          new UUID(0, 1),
          List.of(
              new Column("id", DataTypes.INT, Column.Kind.PARTITION_KEY),
              new Column("body", DataTypes.TEXT, Column.Kind.REGULAR)));

  private static final List<ColumnDefinition> COLUMNS =
      SHAPE.columns().stream()
          .<ColumnDefinition>map(
              column -> new ColumnDefinition.Computed(SHAPE.id(), column.name(), column.type()))
          .toList();

  final Map<Integer, String> rows = new HashMap<>();
  boolean maySelect = true;

  /** Whether {@code *} has a column before the body, which {@link #SHAPE} does not have yet. */
  boolean altered;

  static RowKey key(int id) {
    return RowKey.of(List.of(cell(id)), List.of());
  }

  private static ByteBuffer cell(int id) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(0, id);
  }

  @Override
  public CompletableFuture<QueryResult> query(Query query) {
    if (!maySelect) {
      return failedFuture(new RequestException(ErrorKind.UNAUTHORIZED, "no SELECT permission"));
    }
    boolean wider = altered && query.cql().startsWith("SELECT *");
    List<ColumnDefinition> columns = new ArrayList<>(COLUMNS);
    if (wider) {
      columns.add(1, new ColumnDefinition.Computed(SHAPE.id(), "added", DataTypes.INT));
    }
    List<List<ByteBuffer>> found = new ArrayList<>();
    for (BoundValue value : query.values().values()) {
      for (ByteBuffer id : Cells.elements(((BoundValue.Present) value).bytes())) {
        String body = rows.get(id.getInt(id.position()));
        if (body != null) {
          found.add(wider ? List.of(id, id, UTF_8.encode(body)) : List.of(id, UTF_8.encode(body)));
        }
      }
    }
    return query.admitsLength((int) found.stream().mapToLong(PackedRows::lengthOf).sum())
        ? completedFuture(new QueryResult(columns, found, List.of(), null))
        : failedFuture(RequestException.invalid("The reply was skipped"));
  }

  @Override
  public Executor executor() {
    return Runnable::run;
  }

  @Override
  public String role() {
    return "reader";
  }

  @Override
  public boolean loggedIn() {
    return true;
  }

  @Override
  public int metadataVersion() {
    return 1;
  }

  @Override
  public CompletableFuture<StatementMetadata> describe(String cql) {
    throw new AssertionError(cql);
  }

  @Override
  public CompletableFuture<QueryResult> queryOnce(Query query) {
    throw new AssertionError(query.cql());
  }

  @Override
  public CompletableFuture<QueryResult> writeUnjournalled(
      String cql, BoundValues values, ConsistencyLevel consistency) {
    throw new AssertionError(cql);
  }
}
