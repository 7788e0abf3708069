package dev.cqlgate.session.terms;

import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The object of an INSERT JSON, read as Cassandra reads it. */
public final class JsonRow {
  private final Map<String, @Nullable Object> values;
  private final TableShape table;

  /**
   * Reads the JSON of a row.
   *
   * @throws RequestException if it is no object, or leaves in doubt which value a column gets
   */
  public JsonRow(BoundValue json, TableShape table) {
    ByteBuffer text = json instanceof BoundValue.Present present ? present.bytes() : null;
    if (text == null || !(JsonTerms.read(text) instanceof Map<?, ?> object)) {
      throw RequestException.invalid("INSERT JSON takes an object");
    }
    this.values = JsonTerms.byName(object);
    this.table = table;
  }

  /** Tells whether the object names the column, if only to make it null. */
  public boolean has(String column) {
    return values.containsKey(column);
  }

  /**
   * Returns a column's value, which is null if the object lacks it. The future fails with a {@link
   * RequestException} if the value does not fit, or is one that varies, like the timestamp "now".
   */
  public CompletableFuture<BoundValue> resolve(Column column, UserSession session) {
    return TypedTerm.resolveJson(
        values.get(column.name()), column.type(), column.name(), table, session);
  }
}
