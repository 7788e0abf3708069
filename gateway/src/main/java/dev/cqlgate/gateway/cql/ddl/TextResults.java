package dev.cqlgate.gateway.cql.ddl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.protocol.internal.ProtocolConstants.DataType;
import com.datastax.oss.protocol.internal.response.result.ColumnSpec;
import com.datastax.oss.protocol.internal.response.result.RawType;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns and cells of the rows that the gateway computes. */
final class TextResults {
  /** Cassandra's own shape for DESCRIBE, which is what cqlsh prints. */
  static final List<ColumnSpec> DESCRIBE =
      textColumns("describe", "keyspace_name", "type", "name", "create_statement");

  /** One very long line must not multiply the size of a reply. */
  private static final int MAX_PADDING = 250;

  private TextResults() {}

  static List<ColumnSpec> textColumns(String table, String... names) {
    return IntStream.range(0, names.length)
        .mapToObj(index -> column(table, names[index], index, DataType.VARCHAR))
        .toList();
  }

  /** Takes the protocol's code of a simple type. */
  static ColumnSpec column(String table, String name, int index, int type) {
    return new ColumnSpec("system", table, name, index, RawType.PRIMITIVES.get(type));
  }

  static List<ByteBuffer> textRow(String... cells) {
    return Stream.of(cells).map(UTF_8::encode).toList();
  }

  /**
   * A text for reading in cqlsh, which would print line breaks and tabs as escapes, and aligns
   * cells to the right: a row for each line, all padded to one width.
   */
  static List<List<ByteBuffer>> lineRows(String text) {
    List<String> lines = text.replace("\t", "  ").lines().toList();
    int width = Math.min(MAX_PADDING, lines.stream().mapToInt(String::length).max().orElse(0));
    return lines.stream()
        .map(line -> textRow(line + " ".repeat(Math.max(0, width - line.length()))))
        .toList();
  }

  static String text(ByteBuffer cell) {
    return UTF_8.decode(cell.duplicate()).toString();
  }
}
