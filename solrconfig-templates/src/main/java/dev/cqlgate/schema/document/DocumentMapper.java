package dev.cqlgate.schema.document;

import com.datastax.oss.driver.api.core.type.UserDefinedType;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.RowPositions;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the documents of one index. Keep it for the life of the schema; threads may share it. */
public final class DocumentMapper {

  /** A row as Cassandra returned it. */
  @FunctionalInterface
  public interface RowCells {
    /** The bytes of one of the schema's columns, or null. The mapper leaves the buffer as it is. */
    @Nullable ByteBuffer cell(Column column);
  }

  /** Solr quotes the value that it rejects, however long that is. */
  private static final int LONGEST_REASON = 1_000;

  private final IndexSchema schema;
  private final List<ColumnWriter> writers;

  public DocumentMapper(IndexSchema schema) {
    this.schema = schema;
    this.writers =
        schema.columns().stream().map(column -> new ColumnWriter(schema, column)).toList();
  }

  /**
   * The document of a row, with the fields of {@link DocumentFields}.
   *
   * @throws IllegalArgumentException if a cell is no value for its field; treat the row as one that
   *     Solr rejects
   */
  public Document map(RowKey key, RowCells cells) {
    RowKey canonical = key.canonical(schema.table());
    String id = canonical.solrId();
    FieldValues row = keyFields(canonical, id);
    row.add(DocumentFields.LIVE, true);
    row.add(DocumentFields.HASH, hash(cells));
    List<FieldValues> tuples = new ArrayList<>();
    for (ColumnWriter writer : writers) {
      ByteBuffer cell = cells.cell(writer.column());
      if (cell != null) {
        writer.write(cell, row, tuples);
      }
    }
    addPosition(canonical, row);
    schema.defaultValues().forEach((field, text) -> fillIn(field, text, row));
    List<Document> children = new ArrayList<>(tuples.size());
    for (FieldValues tuple : tuples) {
      tuple.add(DocumentFields.ID, id + "." + children.size());
      tuple.add(DocumentFields.CHILD, true);
      children.add(tuple.toDocument(List.of()));
    }
    return row.toDocument(children);
  }

  /** The document that stands for a row which cannot be indexed. No search finds it. */
  public Document rejected(RowKey key, RowCells cells, String reason) {
    RowKey canonical = key.canonical(schema.table());
    FieldValues stub = keyFields(canonical, canonical.solrId());
    stub.add(DocumentFields.HASH, hash(cells));
    addPosition(canonical, stub);
    stub.add(
        DocumentFields.REJECTED, reason.substring(0, Math.min(reason.length(), LONGEST_REASON)));
    return stub.toDocument(List.of());
  }

  /** The value of {@link DocumentFields#HASH} for a row, at less cost than its whole document. */
  public long hash(RowCells cells) {
    MessageDigest digest = Digests.sha256();
    ByteBuffer header = ByteBuffer.allocate(2 * Integer.BYTES);
    for (Column column : schema.columns()) {
      // The id stands for the key, and a null cell counts as little as a column that is not there.
      ByteBuffer cell = column.isPrimaryKey() ? null : cells.cell(column);
      if (cell != null) {
        ByteBuffer bytes = lasting(column, cell);
        digest.update(
            header.clear().putInt(column.name().hashCode()).putInt(bytes.remaining()).flip());
        digest.update(bytes);
      }
    }
    return ByteBuffer.wrap(digest.digest()).getLong();
  }

  /** Cassandra pads an unfrozen user type with a null for each member that ALTER TYPE adds. */
  private static ByteBuffer lasting(Column column, ByteBuffer cell) {
    if (!(column.type() instanceof UserDefinedType type) || type.isFrozen()) {
      return cell.duplicate();
    }
    int size = 0;
    int sizeWithoutLastNulls = 0;
    for (ByteBuffer member : Cells.members(cell)) {
      size += Integer.BYTES + (member == null ? 0 : member.remaining());
      sizeWithoutLastNulls = member == null ? sizeWithoutLastNulls : size;
    }
    return cell.slice(cell.position(), sizeWithoutLastNulls);
  }

  private void addPosition(RowKey key, FieldValues fields) {
    if (!key.clustering().isEmpty()) {
      RowPositions.of(key, schema.table())
          .ifPresent(
              position -> {
                fields.add(DocumentFields.CELLS, RowPositions.MARKER);
                fields.add(DocumentFields.CELLS, position);
              });
    }
  }

  private static FieldValues keyFields(RowKey key, String id) {
    FieldValues fields = new FieldValues();
    fields.add(DocumentFields.ID, id);
    key.longKey().ifPresent(bytes -> fields.add(DocumentFields.KEY, bytes));
    if (!key.clustering().isEmpty()) {
      fields.add(DocumentFields.PARTITION, key.partition().term());
    }
    fields.add(DocumentFields.RANK, key.rank());
    fields.add(DocumentFields.TOKEN, key.token());
    return fields;
  }

  private void fillIn(String fieldName, String text, FieldValues row) {
    IndexField field = schema.field(fieldName).orElseThrow();
    if (field.roles().values().stream().map(SolrField::name).noneMatch(row::has)) {
      // As in Solr, copy rules pass over a default.
      new FieldWriter(field).writeText(text, row);
    }
  }
}
