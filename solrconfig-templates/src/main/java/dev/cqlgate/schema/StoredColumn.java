package dev.cqlgate.schema;

import com.google.errorprone.annotations.Immutable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Where Solr keeps a column's exact value, so that a single-pass search need not read the row.
 *
 * @param asText whether it is the stored text of a word field, and not a copy of the cell's bytes
 */
@Immutable
public record StoredColumn(String solrName, boolean asText) {

  /**
   * Converts the value that Solr returned in this field to a cell. A missing value is a null cell.
   */
  public ByteBuffer toCell(Object solrValue) {
    if (solrValue instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    }
    return solrValue instanceof ByteBuffer buffer
        ? buffer
        : ByteBuffer.wrap(solrValue.toString().getBytes(StandardCharsets.UTF_8));
  }
}
