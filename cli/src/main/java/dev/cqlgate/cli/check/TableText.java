package dev.cqlgate.cli.check;

import static java.util.stream.Collectors.joining;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.Validators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** Writes the CQL that creates the table that a schema implies, without a keyspace. */
final class TableText {
  private static final Pattern KEYSPACE = Pattern.compile("(?<=^|[<\\s])(\\w+|\"\\w+\")\\.");

  private TableText() {}

  static String of(TableShape table) {
    List<UserDefinedType> userTypes = new ArrayList<>();
    for (ValuePath path : ValuePath.all(table).toList()) {
      if (Validators.valueType(path.type()) instanceof UserDefinedType userType) {
        userTypes.add(userType);
      }
    }
    // A member's type must exist before the type that holds it.
    Collections.reverse(userTypes);
    StringBuilder cql = new StringBuilder();
    userTypes.forEach(userType -> cql.append(createType(userType)));
    if (!table.clustering().isEmpty()) {
      cql.append("-- A uniqueKey does not say where the partition key ends.\n");
    }
    cql.append("CREATE TABLE ").append(name(table.id().name())).append(" (\n");
    for (Column column : table.columns()) {
      cql.append("  %s %s,\n".formatted(name(column.name()), of(column.type())));
    }
    String key =
        table.primaryKey().stream().map(column -> name(column.name())).collect(joining(", "));
    return cql.append("  PRIMARY KEY (").append(key).append(")\n);\n").toString();
  }

  /** A type, without the keyspace of any user type in it. */
  static String of(DataType type) {
    return KEYSPACE.matcher(type.asCql(true, true)).replaceAll("");
  }

  private static String createType(UserDefinedType type) {
    List<String> members = new ArrayList<>();
    for (CqlIdentifier member : type.getFieldNames()) {
      members.add(member.asCql(true) + " " + of(type.getFieldTypes().get(members.size())));
    }
    return "CREATE TYPE %s (%s);\n"
        .formatted(type.getName().asCql(true), String.join(", ", members));
  }

  private static String name(String internal) {
    return CqlIdentifier.fromInternal(internal).asCql(true);
  }
}
