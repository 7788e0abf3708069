package dev.cqlgate.schema.document;

import com.datastax.oss.driver.api.core.type.UserDefinedType;
import com.google.errorprone.annotations.ThreadSafe;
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

/** Converts rows to the documents of one index. Create one for each schema and reuse it. */
@ThreadSafe
public final class DocumentMapper {

  /** A row as Cassandra returned it. */
  @FunctionalInterface
  public interface RowCells {
    /** The bytes of one of the schema's columns, or null. The mapper leaves the buffer as it is. */
    @Nullable ByteBuffer cell(Column column);
  }

  /** Reasons are truncated, because Solr's message quotes the whole rejected value. */
  private static final int MAX_REASON_CHARS = 1_000;

  private final IndexSchema schema;
  private final List<ColumnWriter> writers;
  private final SuggestKeyWriter suggestKeys;

  public DocumentMapper(IndexSchema schema) {
    this.schema = schema;
    this.suggestKeys = new SuggestKeyWriter(schema.handlers());
    this.writers =
        schema.columns().stream().map(column -> new ColumnWriter(schema, column)).toList();
  }

  /**
   * The document of a row, with the fields of {@link DocumentFields}.
   *
   * @throws IllegalArgumentException if a cell is not a valid value for its field; treat the row as
   *     one that Solr rejects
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
    schema.defaultValues().forEach((field, text) -> applyDefault(field, text, row));
    suggestKeys.write(row);
    List<Document> children = new ArrayList<>(tuples.size());
    for (FieldValues tuple : tuples) {
      tuple.add(DocumentFields.ID, id + "." + children.size());
      tuple.add(DocumentFields.CHILD, true);
      children.add(tuple.toDocument(List.of()));
    }
    return row.toDocument(children);
  }

  /** The placeholder for a row that cannot be indexed. Searches do not match it. */
  public Document placeholder(RowKey key, RowCells cells, String reason) {
    RowKey canonical = key.canonical(schema.table());
    FieldValues placeholder = keyFields(canonical, canonical.solrId());
    placeholder.add(DocumentFields.HASH, hash(cells));
    addPosition(canonical, placeholder);
    placeholder.add(
        DocumentFields.REJECTED, reason.substring(0, Math.min(reason.length(), MAX_REASON_CHARS)));
    return placeholder.toDocument(List.of());
  }

  /** The value of {@link DocumentFields#HASH} for a row, at less cost than its whole document. */
  public long hash(RowCells cells) {
    MessageDigest digest = Digests.sha256();
    ByteBuffer header = ByteBuffer.allocate(2 * Integer.BYTES);
    for (Column column : schema.columns()) {
      // Key columns are skipped, because the id covers them. Null cells are skipped, so they hash
      // like a column that does not exist.
      ByteBuffer cell = column.isPrimaryKey() ? null : cells.cell(column);
      if (cell != null) {
        ByteBuffer bytes = withoutTrailingNulls(column, cell);
        digest.update(
            header.clear().putInt(column.name().hashCode()).putInt(bytes.remaining()).flip());
        digest.update(bytes);
      }
    }
    return ByteBuffer.wrap(digest.digest()).getLong();
  }

  /**
   * Removes the trailing nulls of an unfrozen user type. Cassandra appends one for each member that
   * ALTER TYPE adds, which must not change the hash.
   */
  private static ByteBuffer withoutTrailingNulls(Column column, ByteBuffer cell) {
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

  private void applyDefault(String fieldName, String text, FieldValues row) {
    IndexField field = schema.field(fieldName).orElseThrow();
    if (field.roles().values().stream().map(SolrField::name).noneMatch(row::has)) {
      // As in Solr, copy rules do not apply to a default value.
      FieldWriter.withoutCopies(schema, field).writeText(text, row);
    }
  }
}
