package dev.cqlgate.schema.compile;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.internal.core.type.UserDefinedTypeBuilder;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import dev.cqlgate.types.Validators;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;

/** Infers a table definition from a schema. */
record InferredTable(DeclaredSchema schema, TypeMapping mapping) {
  private static final TableId NAME = new TableId("my_keyspace", "my_table");

  /**
   * The table. Its partition key is the first key column, because a uniqueKey does not say where
   * the partition key ends.
   */
  TableShape shape() {
    List<String> key = schema.keyNames();
    if (key.isEmpty()) {
      throw new SchemaException(
          "schema.xml has no <uniqueKey>, so it implies no table. Add one, or give the table");
    }
    List<Column> columns = new ArrayList<>();
    for (String name : key) {
      DataType type = schema.field(name).map(this::valueType).orElse(DataTypes.TEXT);
      columns.add(
          new Column(
              name, type, columns.isEmpty() ? Column.Kind.PARTITION_KEY : Column.Kind.CLUSTERING));
    }
    for (DeclaredField field : fieldsWithin(Optional.empty())) {
      if (!key.contains(field.name())) {
        columns.add(new Column(field.stem(), columnType(field), Column.Kind.REGULAR));
      }
    }
    return TableShape.of(NAME, new UUID(0, 0), columns);
  }

  private List<DeclaredField> fieldsWithin(Optional<DeclaredField> tuple) {
    return schema.fields().stream()
        .filter(this::needsColumn)
        .filter(field -> parentOf(field).equals(tuple))
        .toList();
  }

  private Optional<DeclaredField> parentOf(DeclaredField field) {
    String parent = field.name().substring(0, Math.max(0, field.name().lastIndexOf('.')));
    return schema.field(parent).filter(own -> own.kind() == FieldKind.TUPLE && !own.isDynamic());
  }

  private boolean needsColumn(DeclaredField field) {

    return !schema.isCopyTarget(field)
        && !field.isInternal()
        && !schema.holdsCoordinates(field)
        && !field.stem().isEmpty()
        && field.kind() != FieldKind.RANDOM;
  }

  private DataType columnType(DeclaredField field) {
    DataType value = valueType(field);
    if (field.isDynamic()) {
      return DataTypes.mapOf(DataTypes.TEXT, value);
    }
    return field.flag("multiValued").orElse(false) ? DataTypes.listOf(value) : value;
  }

  private DataType valueType(DeclaredField field) {
    List<String> validators = mapping.validators(field.solrType());
    String validator =
        (validators.isEmpty() ? TypeMapping.VERSION_2.validators(field.solrType()) : validators)
            .get(0);
    return Validators.cqlType(validator).orElseGet(() -> tupleType(field));
  }

  private DataType tupleType(DeclaredField tuple) {
    List<DeclaredField> members = fieldsWithin(Optional.of(tuple));
    if (members.isEmpty()) {
      throw new SchemaException(
          "Field %s is a TupleField without members. Declare each, as in %s.name"
              .formatted(tuple.name(), tuple.name()));
    }
    List<String> names =
        members.stream().map(member -> member.stem().substring(tuple.name().length() + 1)).toList();
    if (IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("field" + (i + 1)))) {
      return DataTypes.tupleOf(members.stream().map(this::columnType).toArray(DataType[]::new));
    }
    UserDefinedTypeBuilder type =
        new UserDefinedTypeBuilder(
            CqlIdentifier.fromInternal(NAME.keyspace()),
            CqlIdentifier.fromInternal(tuple.name().replace('.', '_') + "_type"));
    for (int i = 0; i < members.size(); i++) {
      type.withField(CqlIdentifier.fromInternal(names.get(i)), columnType(members.get(i)));
    }
    return type.frozen().build();
  }
}
