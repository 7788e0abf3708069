package dev.cqlgate.schema;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.MapType;
import dev.cqlgate.types.CanonicalCells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;

/**
 * The terms of {@link DocumentFields#CELLS}. They serve the CQL predicates that the user's fields
 * cannot. They exist for every searchable column and consist of letters, digits, {@code -} and
 * {@code _}. A map has terms for all its entries, including those that match no dynamic field.
 */
public final class CellTerms {
  private static final int DIGEST_CHARS = 22;

  private CellTerms() {}

  /** IS NOT NULL. The child documents of a column's tuples have this term too. */
  public static String notNull(Column column) {
    return "n" + FieldNames.escape(column.name());
  }

  /** {@code =} on a frozen collection, a tuple or a user type. */
  public static String equalTo(Column column, ByteBuffer value) {
    return "w" + digest(column, column.type(), value);
  }

  /** CONTAINS, on a list, a set or the values of a map. */
  public static String contains(Column column, ByteBuffer element) {
    return "v" + digest(column, Validators.elementType(column.type()).orElseThrow(), element);
  }

  /** CONTAINS KEY. */
  public static String containsKey(Column map, ByteBuffer key) {
    return "k" + digest(map, ((MapType) map.type()).getKeyType(), key);
  }

  /** {@code map[key] = value}. */
  public static String entry(Column map, ByteBuffer key, ByteBuffer value) {
    return entry(containsKey(map, key), contains(map, value));
  }

  /** {@code map[key] = value}, from the terms of the key and of the value. */
  public static String entry(String keyTerm, String valueTerm) {
    return keyTerm + valueTerm;
  }

  private static String digest(Column column, DataType type, ByteBuffer value) {
    return Digests.sha256Text(CanonicalCells.of(type, value)).substring(0, DIGEST_CHARS)
        + FieldNames.escape(column.name());
  }
}
