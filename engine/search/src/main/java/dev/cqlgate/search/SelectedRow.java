package dev.cqlgate.search;

import dev.cqlgate.types.Column;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;

/**
 * A row as its reader may see it, with masks applied. It always has the primary key.
 *
 * @param cells by column name, without the null ones
 */
public record SelectedRow(Map<String, ByteBuffer> cells) {
  public Optional<ByteBuffer> cell(Column column) {
    return Optional.ofNullable(cells.get(column.name()));
  }
}
