package dev.cqlgate.schema;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.TupleType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.Validators;
import dev.cqlgate.types.text.Spelling;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a row that a field can index: a column, or a member of a tuple or user type within it.
 *
 * @param name the column's name, then a dot before each member's, as in {@code vet.city}
 * @param type the type at this path, with any collections around it
 * @param repeated whether it lies within a collection's elements
 */
public record ValuePath(Column column, String name, DataType type, boolean repeated) {

  public static ValuePath of(Column column) {
    return new ValuePath(column, column.name(), column.type(), false);
  }

  /**
   * Every path in a table. Columns come first, so that a column with a dot in its name takes
   * precedence over a member.
   */
  public static Stream<ValuePath> all(TableShape table) {
    List<ValuePath> columns = table.columns().stream().map(ValuePath::of).toList();
    return Stream.concat(columns.stream(), columns.stream().flatMap(ValuePath::descendants));
  }

  public static Optional<ValuePath> resolve(TableShape table, String name) {
    return table
        .column(name)
        .map(ValuePath::of)
        .or(() -> all(table).filter(path -> path.name.equals(name)).findFirst());
  }

  /**
   * Resolves a path that a statement gives as a column and then its members.
   *
   * @throws SchemaException if the table has none
   */
  public static ValuePath require(TableShape table, List<String> parts) {
    String name = String.join(".", parts);
    return resolve(table, name)
        .orElseThrow(
            () ->
                new SchemaException(
                    "Table %s has no column %s.%s"
                        .formatted(
                            table.id(),
                            name,
                            Spelling.hint(name, all(table).map(ValuePath::name).toList()))));
  }

  /** The members of the tuples or user types here, in order; none for scalars. */
  public List<ValuePath> members() {
    DataType value = Validators.valueType(type);
    List<ValuePath> members = new ArrayList<>();
    if (value instanceof TupleType tuple) {
      for (DataType component : tuple.getComponentTypes()) {
        members.add(member("field" + (members.size() + 1), component));
      }
    } else if (value instanceof UserDefinedType userType) {
      for (DataType field : userType.getFieldTypes()) {
        members.add(member(userType.getFieldNames().get(members.size()).asInternal(), field));
      }
    }
    return members;
  }

  /** The members at every depth, each before its own members. */
  public Stream<ValuePath> descendants() {
    return members().stream()
        .flatMap(member -> Stream.concat(Stream.of(member), member.descendants()));
  }

  public boolean holdsTuples() {
    DataType value = Validators.valueType(type);
    return value instanceof TupleType || value instanceof UserDefinedType;
  }

  /** Whether this is a map of scalars, whose values go to dynamic fields named after their keys. */
  public boolean isDynamic() {
    return type instanceof MapType && !holdsTuples();
  }

  /** Whether one field can get several values from here. For a map that is one entry's field. */
  public boolean isMultiValued() {
    DataType perField = isDynamic() ? Validators.elementType(type).orElseThrow() : type;
    return repeated || Validators.elementType(perField).isPresent();
  }

  /** The scalars that a cell of the column has at this path. */
  public List<ByteBuffer> scalarsIn(ByteBuffer cell) {
    List<ByteBuffer> found = new ArrayList<>();
    collect(of(column), cell, found);
    return found;
  }

  private void collect(ValuePath at, ByteBuffer cell, List<ByteBuffer> found) {
    if (at.name.equals(name)) {
      found.addAll(Cells.values(at.type, cell));
    } else if (name.startsWith(at.name + ".") && at.holdsTuples()) {
      List<ValuePath> members = at.members();
      for (ByteBuffer tuple : Cells.values(at.type, cell)) {
        List<@Nullable ByteBuffer> cells = Cells.members(tuple);
        for (int i = 0; i < Math.min(members.size(), cells.size()); i++) {
          ByteBuffer member = cells.get(i);
          if (member != null) {
            collect(members.get(i), member, found);
          }
        }
      }
    }
  }

  private ValuePath member(String memberName, DataType memberType) {
    return new ValuePath(column, name + "." + memberName, memberType, isMultiValued());
  }
}
