package dev.cqlgate.solrapi.update;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.datastax.oss.driver.api.core.type.ContainerType;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.api.core.type.MapType;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.solrapi.documents.CellParser;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.CellOrder;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a column's cell together from the fields that one document has for it. */
final class ColumnFields {
  private record Field(String name, FieldTargets.Target target, List<InputValue> values) {}

  private final Column column;
  private final FieldCells cells;
  private final CellParser parser;

  /** By the name of their path. */
  private final Map<String, List<Field>> fields = new HashMap<>();

  ColumnFields(Column column, FieldCells cells, CellParser parser) {
    this.column = column;
    this.cells = cells;
    this.parser = parser;
  }

  void add(String name, FieldTargets.Target target, List<InputValue> values) {
    fields
        .computeIfAbsent(target.path().name(), absent -> new ArrayList<>())
        .add(new Field(name, target, values));
  }

  /** The cell, or none for null. */
  Optional<ByteBuffer> cell() {
    return cellAt(ValuePath.of(column));
  }

  private Optional<ByteBuffer> cellAt(ValuePath path) {
    List<Field> own = fields.getOrDefault(path.name(), List.of());
    Optional<Field> whole =
        own.stream().filter(field -> field.target.mapKey().isEmpty()).findFirst();
    if (whole.isPresent()) {
      Optional<ByteBuffer> cell = cellOf(whole.get());
      partsOf(path)
          .filter(part -> !part.name.equals(whole.get().name))
          .forEach(part -> requireAgreement(whole.get(), cell, part));
      return cell;
    } else if (!own.isEmpty()) {
      return map((MapType) path.type(), own);
    }
    Optional<Field> part = partsOf(path).findFirst();
    if (part.isEmpty()) {
      return Optional.empty();
    } else if (Validators.elementType(path.type()).isPresent()) {
      throw new InvalidSearchException(
          "The field %s does not tell which element of %s it belongs to. Write each element in %2$s, as JSON"
              .formatted(quote(part.get().name), quote(path.name())));
    }
    List<@Nullable ByteBuffer> members = new ArrayList<>();
    path.members().forEach(member -> members.add(cellAt(member).orElse(null)));
    return members.stream().allMatch(Objects::isNull)
        ? Optional.empty()
        : Optional.of(Cells.tuple(members));
  }

  private Optional<ByteBuffer> map(MapType type, List<Field> entries) {
    Map<ByteBuffer, ByteBuffer> sorted = new TreeMap<>(new CellOrder(type.getKeyType()));
    for (Field entry : entries) {
      ByteBuffer key = keyOf(entry);
      Optional<ByteBuffer> value = cellOf(entry);
      if (value.isPresent() && sorted.put(key, value.get()) != null) {
        throw new InvalidSearchException(
            "The field %s names the same key of its map as another. Keep one"
                .formatted(quote(entry.name)));
      }
    }
    return sorted.isEmpty() ? Optional.empty() : Optional.of(Cells.map(sorted));
  }

  private ByteBuffer keyOf(Field entry) {
    DataType type = ((MapType) entry.target.path().type()).getKeyType();
    try {
      return parser.cell(type, new InputValue.Text(entry.target.mapKey().orElseThrow()));
    } catch (IllegalArgumentException invalid) {
      throw new InvalidSearchException(
          "The field %s names no key of the map %s: %s"
              .formatted(quote(entry.name), entry.target.path().name(), invalid.getMessage()));
    }
  }

  /** A search can return a value both whole and in parts. A change to only one must not be lost. */
  private void requireAgreement(Field whole, Optional<ByteBuffer> cell, Field part) {
    ValuePath path = part.target.path();
    ValuePath within = whole.target.path();
    List<ByteBuffer> held = new ArrayList<>();
    for (ByteBuffer value : cell.map(outer -> cellsAt(path, within, outer)).orElse(List.of())) {
      if (part.target.mapKey().isEmpty()) {
        held.addAll(Cells.values(path.type(), value));
        continue;
      }
      List<ByteBuffer> entries = Cells.elements(value);
      ByteBuffer key = keyOf(part);
      for (int i = 0; i < entries.size(); i += 2) {
        if (entries.get(i).equals(key)) {
          held.addAll(Cells.values(part.target.type(), entries.get(i + 1)));
        }
      }
    }
    // A search gives all the values of a member in one flat list.
    DataType own = part.target.type();
    boolean flat =
        path.repeated() || (own instanceof ContainerType && !path.name().equals(column.name()));
    DataType type = flat ? DataTypes.listOf(Validators.valueType(own)) : own;
    FieldTargets.Target listed =
        new FieldTargets.Target(
            new ValuePath(column, path.name(), type, false),
            Optional.empty(),
            part.target.parsedAs());
    List<ByteBuffer> given =
        cells
            .of(part.name, listed, part.values)
            .map(parsed -> Cells.values(type, parsed))
            .orElse(List.of());
    if (!given.equals(held)) {
      throw new InvalidSearchException(
          "The field %s disagrees with %s, of which it is a part. Send only one of them"
              .formatted(quote(part.name), quote(whole.name)));
    }
  }

  /** The cells at a path, among those of a cell at a path that leads to it. */
  private static List<ByteBuffer> cellsAt(ValuePath wanted, ValuePath at, ByteBuffer cell) {
    if (at.name().equals(wanted.name())) {
      return List.of(cell);
    }
    List<ByteBuffer> found = new ArrayList<>();
    List<ValuePath> members = at.members();
    for (ByteBuffer tuple :
        members.isEmpty() ? List.<ByteBuffer>of() : Cells.values(at.type(), cell)) {
      List<@Nullable ByteBuffer> parts = Cells.members(tuple);
      for (int i = 0; i < parts.size(); i++) {
        ByteBuffer part = parts.get(i);
        if (part != null) {
          found.addAll(cellsAt(wanted, members.get(i), part));
        }
      }
    }
    return found;
  }

  /** The fields at a path, and within it. */
  private Stream<Field> partsOf(ValuePath path) {
    return Stream.concat(Stream.of(path), path.descendants())
        .flatMap(each -> fields.getOrDefault(each.name(), List.of()).stream());
  }

  private Optional<ByteBuffer> cellOf(Field field) {
    return cells.of(field.name, field.target, field.values);
  }
}
