package dev.cqlgate.solrapi.documents;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.driver.api.core.type.DataType;
import dev.cqlgate.types.TextCells;
import java.nio.ByteBuffer;

/** The inverse of {@link CellFormatter}. */
public final class CellParser {
  private CellParser() {}

  /**
   * The cell that a text spells.
   *
   * @throws IllegalArgumentException if the text is no value of the type
   */
  public static ByteBuffer parse(DataType type, String text) {
    return TextCells.parse(type, ByteBuffer.wrap(text.getBytes(UTF_8)));
  }
}
