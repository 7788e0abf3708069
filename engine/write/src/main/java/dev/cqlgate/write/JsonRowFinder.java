package dev.cqlgate.write;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.cql.InsertJson;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.JsonRow;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Finds the row of an INSERT JSON. */
final class JsonRowFinder implements RowFinder {
  /** Cassandra's name for the marker of {@code JSON ?}. */
  private static final String MARKER_NAME = "[json]";

  private final IndexedTable table;
  private final List<Column> key;
  private final TypedTerm json;
  private final boolean defaultUnset;

  JsonRowFinder(InsertJson insert, String text, IndexedTable table) {
    this.table = table;
    this.key = table.shape().primaryKey();
    this.json = new TypedTerm(insert.json(), DataTypes.TEXT, MARKER_NAME, text, table.shape());
    this.defaultUnset = insert.defaultUnset();
  }

  @Override
  public CompletableFuture<AffectedRows> find(
      UserSession session, BoundValues values, Map<TypedTerm, BoundValue> generated) {
    return json.resolve(session, values)
        .thenCompose(value -> find(new JsonRow(value, table.shape()), session))
        .exceptionally(unreadable -> AffectedRows.wholeTable(table.shape().id()));
  }

  private CompletableFuture<AffectedRows> find(JsonRow row, UserSession session) {
    List<CompletableFuture<KeyAlternatives>> alternatives = new ArrayList<>(key.size());
    for (Column column : key) {
      alternatives.add(
          row.resolve(column, session)
              .thenApply(KeyAlternatives::of)
              .exceptionally(failure -> KeyAlternatives.UNKNOWN));
    }
    return Futures.all(alternatives)
        .thenApply(known -> AffectedRows.of(table.shape(), known, scope(row)));
  }

  /** Without DEFAULT UNSET, a column that the object omits is deleted. */
  private WriteScope scope(JsonRow row) {
    for (String column : table.indexedStatics()) {
      if (!defaultUnset || row.has(column)) {
        return WriteScope.PARTITIONS;
      }
    }
    return WriteScope.ROWS;
  }
}
