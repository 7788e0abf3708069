package dev.cqlgate.translator.select;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringJoiner;

/** The columns of a result that is not rows of the table: a count, facets or a plan. */
public record ResultColumns(List<String> names, DataType type) {
  /** The single column of every {@code SELECT JSON}. */
  public static final ResultColumns JSON = new ResultColumns(List.of("[json]"), DataTypes.TEXT);

  /** The one cell of {@code SELECT JSON}, for values that are JSON already. */
  public static List<ByteBuffer> jsonRow(List<String> names, List<String> values) {
    StringJoiner object = new StringJoiner(", ", "{", "}");
    for (int i = 0; i < names.size(); i++) {
      object.add(jsonString(names.get(i)) + ": " + values.get(i));
    }
    return List.of(cell(object.toString()));
  }

  static String jsonString(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  public static ByteBuffer cell(String text) {
    return ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
  }
}
