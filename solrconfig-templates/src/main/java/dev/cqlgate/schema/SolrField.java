package dev.cqlgate.schema;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.google.errorprone.annotations.Immutable;
import dev.cqlgate.types.ValueEncoding;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** One field of the Solr collection, and the form that values have in it. */
@Immutable
public record SolrField(String name, ValueEncoding encoding) {

  /**
   * The term under which a scalar is indexed here, unescaped; empty for an empty number or date.
   *
   * @param type the value's type: that of an element, where the column is a collection
   * @throws IllegalArgumentException if the cell is not a valid value for the field
   */
  public Optional<String> term(DataType type, ByteBuffer cell) {
    return encoding.values(type, cell).stream().findFirst().map(ValueEncoding::queryText);
  }

  /** The term for a text, or for a number given as text. */
  public Optional<String> term(String text) {
    return term(DataTypes.TEXT, ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
  }
}
