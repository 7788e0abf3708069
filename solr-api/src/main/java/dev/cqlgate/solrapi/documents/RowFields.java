package dev.cqlgate.solrapi.documents;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.VectorType;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.TextCells;
import dev.cqlgate.types.Validators;
import dev.cqlgate.types.ValueEncoding;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives the fields that one column of a row has in a document.
 *
 * <p>A collection is a list of its elements. A map of scalars has a field for each key that the
 * index has one for. A tuple or a user type is a JSON text, and also has a field for each member.
 */
public final class RowFields {
  private static final Set<DataType> NATIVE_TYPES =
      Set.of(
          DataTypes.TINYINT,
          DataTypes.SMALLINT,
          DataTypes.INT,
          DataTypes.BIGINT,
          DataTypes.FLOAT,
          DataTypes.DOUBLE,
          DataTypes.BOOLEAN,
          DataTypes.TIMESTAMP,
          DataTypes.DATE);

  private final IndexSchema schema;

  /**
   * One field of a document.
   *
   * @param value one value, or a list of them
   * @param member whether it is a part of a tuple or user type
   */
  public record Value(String name, Object value, boolean stored, boolean member) {}

  public RowFields(IndexSchema schema) {
    this.schema = schema;
  }

  /** The fields that the schema has for a column, with those of its members if they are wanted. */
  public List<Value> of(Column column, ByteBuffer cell, boolean withMembers) {
    List<Value> values = new ArrayList<>(1);
    add(ValuePath.of(column), List.of(cell), withMembers, values);
    return values;
  }

  /** The value of a column as a whole, for one that has no field of its own name. */
  public static Optional<Object> whole(Column column, ByteBuffer cell) {
    boolean several = Validators.elementType(column.type()).isPresent();
    return nested(column.type(), cell)
        .or(() -> value(column.type(), List.of(cell), several, Optional.empty()));
  }

  private void add(ValuePath path, List<ByteBuffer> cells, boolean withMembers, List<Value> into) {
    boolean member = !path.name().equals(path.column().name());
    if (path.isDynamic()) {
      addEntries(path, cells, member, into);
      return;
    }
    schema
        .fieldOf(path.name())
        .ifPresent(field -> add(field, path.type(), cells, path.isMultiValued(), member, into));
    List<ValuePath> members = withMembers ? path.members() : List.of();
    for (int i = 0; i < members.size(); i++) {
      List<ByteBuffer> ofMember = new ArrayList<>();
      for (ByteBuffer cell : cells) {
        for (ByteBuffer tuple : Cells.values(path.type(), cell)) {
          List<@Nullable ByteBuffer> parts = Cells.members(tuple);
          Optional.ofNullable(i < parts.size() ? parts.get(i) : null).ifPresent(ofMember::add);
        }
      }
      add(members.get(i), ofMember, true, into);
    }
  }

  private void addEntries(ValuePath path, List<ByteBuffer> maps, boolean member, List<Value> into) {
    MapType type = (MapType) path.type();
    Map<IndexField, List<ByteBuffer>> byField = new LinkedHashMap<>();
    for (ByteBuffer map : maps) {
      List<ByteBuffer> entries = Cells.elements(map);
      for (int i = 0; i < entries.size(); i += 2) {
        ByteBuffer value = entries.get(i + 1);
        schema
            .entryField(path, entries.get(i))
            .ifPresent(
                field -> byField.computeIfAbsent(field, absent -> new ArrayList<>()).add(value));
      }
    }
    byField.forEach(
        (field, cells) ->
            add(field, type.getValueType(), cells, path.isMultiValued(), member, into));
  }

  private static void add(
      IndexField field,
      DataType type,
      List<ByteBuffer> cells,
      boolean several,
      boolean member,
      List<Value> into) {
    (member ? Optional.empty() : nested(type, cells.get(0)))
        .or(() -> value(type, cells, several, Optional.of(field)))
        .ifPresent(value -> into.add(new Value(field.name(), value, field.stored(), member)));
  }

  /** A map, or each collection in another, as JSON. A flat list could not be written back. */
  private static Optional<Object> nested(DataType type, ByteBuffer cell) {
    if (type instanceof MapType) {
      return Optional.of(CellFormatter.of(type, cell));
    }
    return Validators.elementType(type)
        .filter(element -> Validators.elementType(element).isPresent())
        .map(
            element ->
                (type instanceof VectorType vector
                        ? Cells.elements(vector, cell)
                        : Cells.elements(cell))
                    .stream().map(each -> CellFormatter.of(element, each)).toList());
  }

  private static Optional<Object> value(
      DataType type, List<ByteBuffer> cells, boolean several, Optional<IndexField> field) {
    if (type instanceof MapType && field.filter(own -> own.kind() == FieldKind.TUPLE).isPresent()) {
      // A list of the tuples would lose their keys.
      List<Object> maps = cells.stream().<Object>map(cell -> CellFormatter.of(type, cell)).toList();
      return maps.size() > 1 ? Optional.of(maps) : maps.stream().findFirst();
    }
    DataType scalar = Validators.valueType(type);
    Function<ByteBuffer, Object> converter = converter(scalar, field);
    List<Object> values = new ArrayList<>(1);
    for (ByteBuffer cell : cells) {
      for (ByteBuffer each : Cells.values(type, cell)) {
        if (CellValues.hasValue(scalar, each)) {
          values.add(converter.apply(each));
        }
      }
    }
    return values.isEmpty() ? Optional.empty() : Optional.of(several ? values : values.get(0));
  }

  /** Gives values as Solr's field would return them: numbers, booleans, dates, bytes, or texts. */
  static Function<ByteBuffer, Object> converter(DataType scalar, Optional<IndexField> field) {
    if (CellValues.isText(scalar)) {
      Optional<DataType> parsedAs = field.flatMap(IndexField::parsedAs);
      return parsedAs.isEmpty()
          ? cell -> CellValues.text(scalar, cell)
          : cell -> typed(parsedAs.get(), cell).orElseGet(() -> CellValues.text(scalar, cell));
    } else if (scalar.equals(DataTypes.BLOB)) {
      return Cells::toArray;
    }
    boolean isNative =
        NATIVE_TYPES.contains(scalar)
            && field
                .map(own -> own.kind().isNumeric() || own.kind() == FieldKind.BOOLEAN)
                .orElse(true);
    return isNative
        ? cell -> ValueEncoding.NATIVE.values(scalar, cell).get(0)
        : cell -> CellFormatter.of(scalar, cell);
  }

  /** A text that its field reads as another type. It stays a text if it is none of that. */
  private static Optional<Object> typed(DataType type, ByteBuffer text) {
    try {
      return Optional.of(converter(type, Optional.empty()).apply(TextCells.parse(type, text)));
    } catch (IllegalArgumentException invalid) {
      return Optional.empty();
    }
  }
}
