package dev.cqlgate.session;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What Cassandra returned for a statement. Cells are its undecoded bytes, and null where empty.
 *
 * @param columns empty for a statement that returns no rows
 */
public record QueryResult(
    List<ColumnDefinition> columns,
    Collection<List<ByteBuffer>> rows,
    List<String> warnings,
    @Nullable UUID tracingId) {
  public List<ByteBuffer> firstRow() {
    return rows.iterator().next();
  }
}
