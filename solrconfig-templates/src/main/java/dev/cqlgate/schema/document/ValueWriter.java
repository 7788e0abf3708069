package dev.cqlgate.schema.document;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.MapType;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Splits the value of one column or member into scalars, and writes each to its field. */
final class ValueWriter {
  private final IndexSchema schema;
  private final ValuePath path;
  private final DataType valueType;
  private final Optional<FieldWriter> field;
  private final List<ValueWriter> members;

  ValueWriter(IndexSchema schema, ValuePath path) {
    this.schema = schema;
    this.path = path;
    this.valueType = Validators.valueType(path.type());
    this.field =
        schema
            .fieldOf(path.name())
            .map(own -> new FieldWriter(schema, own))
            .or(
                () ->
                    schema
                        .valuesOf(path.name())
                        .map(all -> FieldWriter.withoutCopies(schema, all)));
    this.members = path.members().stream().map(member -> new ValueWriter(schema, member)).toList();
  }

  /** Writes everything in the cell to one document, whichever element it belongs to. */
  void write(ByteBuffer cell, FieldValues document) {
    if (path.isDynamic()) {
      writeEntries((MapType) path.type(), cell, document);
    }
    if (!members.isEmpty()) {
      for (ByteBuffer tuple : Cells.values(path.type(), cell)) {
        forEachMember(tuple, (member, value) -> member.write(value, document));
      }
    } else if (field.isPresent()) {
      for (ByteBuffer value : Cells.values(path.type(), cell)) {
        field.get().write(valueType, value, document);
      }
    }
  }

  /**
   * A document for each tuple in the cell. A tuple that holds a collection of tuples gives one for
   * each of those, with its own members repeated, so that several conditions can be required to
   * hold in the same element at every depth.
   */
  List<FieldValues> tuples(ByteBuffer cell) {
    List<FieldValues> documents = new ArrayList<>();
    for (ByteBuffer tuple :
        members.isEmpty() ? List.<ByteBuffer>of() : Cells.values(path.type(), cell)) {
      FieldValues shared = new FieldValues();
      List<FieldValues> inner = new ArrayList<>();
      forEachMember(
          tuple,
          (member, value) -> {
            List<FieldValues> nested = member.tuples(value);
            if (nested.size() > 1) {
              inner.addAll(nested);
            } else {
              member.write(value, shared);
            }
          });
      inner.forEach(document -> document.addAll(shared));
      documents.addAll(inner.isEmpty() ? List.of(shared) : inner);
    }
    return documents;
  }

  private void forEachMember(ByteBuffer tuple, BiConsumer<ValueWriter, ByteBuffer> action) {
    List<@Nullable ByteBuffer> values = Cells.members(tuple);
    // ALTER TYPE may have added members since the index was compiled.
    for (int i = 0; i < Math.min(values.size(), members.size()); i++) {
      ByteBuffer value = values.get(i);
      if (value != null) {
        action.accept(members.get(i), value);
      }
    }
  }

  private void writeEntries(MapType map, ByteBuffer cell, FieldValues document) {
    List<ByteBuffer> entries = Cells.elements(cell);
    for (int i = 0; i < entries.size(); i += 2) {
      Optional<IndexField> target = schema.entryField(path, entries.get(i));
      if (target.isPresent()) {
        FieldWriter writer = new FieldWriter(schema, target.get());
        for (ByteBuffer value : Cells.values(map.getValueType(), entries.get(i + 1))) {
          writer.write(valueType, value, document);
        }
      }
    }
  }
}
