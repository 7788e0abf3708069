package dev.cqlgate.gateway.cql.topology;

import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.codec.TypeCodec;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.QueryResult;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row of a {@link NodeTable}: its cells by column name, without the null ones. */
record NodeRow(Map<String, ByteBuffer> cells) {
  static final String HOST_ID = "host_id";
  static final String SCHEMA_VERSION = "schema_version";

  static List<NodeRow> allOf(QueryResult result) {
    List<ColumnDefinition> columns = result.columns();
    List<NodeRow> all = new ArrayList<>();
    for (List<ByteBuffer> row : result.rows()) {
      Map<String, ByteBuffer> cells = new HashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        if (row.get(i) != null) {
          cells.put(columns.get(i).name(), row.get(i));
        }
      }
      all.add(new NodeRow(cells));
    }
    return all;
  }

  @Nullable ByteBuffer cell(String column) {
    return cells.get(column);
  }

  <T> @Nullable T get(String column, TypeCodec<T> codec) {
    return codec.decode(cell(column), ProtocolVersion.V4);
  }

  /** This row with one value in all the given columns. */
  <T> NodeRow with(TypeCodec<T> codec, @Nullable T value, List<String> columns) {
    ByteBuffer cell = codec.encode(value, ProtocolVersion.V4);
    Map<String, ByteBuffer> changed = new HashMap<>(cells);
    columns.forEach(column -> changed.compute(column, (name, old) -> cell));
    return new NodeRow(changed);
  }
}
