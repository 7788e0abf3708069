package dev.cqlgate.cli.check;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.driver.internal.core.type.UserDefinedTypeBuilder;
import dev.cqlgate.cql.Classifier;
import dev.cqlgate.cql.CqlSyntaxException;
import dev.cqlgate.cql.SchemaStatement;
import dev.cqlgate.cql.SchemaStatement.Definition;
import dev.cqlgate.cql.Span;
import dev.cqlgate.cql.Statement;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.cql.TypeName;
import dev.cqlgate.cql.Use;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.Validators;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** Reads the tables that a CQL script or a schema dump creates, and skips all else in it. */
final class TableScript {
  private static final Pattern WANTED =
      Pattern.compile("(?i)(use|create\\s+(table|columnfamily|type))\\b");

  private final StatementParser parser = new StatementParser(StatementParser.MAX_NESTING);
  private final Map<String, DataType> userTypes = new HashMap<>();
  private final List<TableShape> tables = new ArrayList<>();
  private final String fileName;
  private String keyspace = "my_keyspace";

  private TableScript(String fileName) {
    this.fileName = fileName;
  }

  /**
   * The tables in the script's order: at least one.
   *
   * @throws SchemaException if there is none, or a definition is faulty
   */
  static List<TableShape> read(String fileName, String text) {
    TableScript script = new TableScript(fileName);
    for (Span span : Classifier.split(text)) {
      if (WANTED.matcher(span.in(text)).lookingAt()) {
        script.apply(script.parse(text, span));
      }
    }
    if (script.tables.isEmpty()) {
      throw new SchemaException(
          fileName + " has no CREATE TABLE. DESCRIBE TABLE in cqlsh prints one");
    }
    return script.tables;
  }

  /** Pads the statement with blanks, so that a syntax error has its line and column in the file. */
  private Statement parse(String text, Span span) {
    String before = text.substring(0, span.start());
    int lineStart = before.lastIndexOf('\n') + 1;
    String blanks =
        "\n".repeat((int) before.chars().filter(each -> each == '\n').count())
            + " ".repeat(span.start() - lineStart);
    try {
      return parser.parse(blanks + span.in(text)).statement();
    } catch (CqlSyntaxException e) {
      throw new SchemaException(fileName + ", " + e.getMessage(), e);
    }
  }

  private void apply(Statement statement) {
    if (statement instanceof Use use) {
      keyspace = use.keyspace();
    } else if (statement instanceof SchemaStatement.CreateType create) {
      UserDefinedTypeBuilder type =
          new UserDefinedTypeBuilder(
              CqlIdentifier.fromInternal(keyspace),
              CqlIdentifier.fromInternal(create.type().name()));
      create
          .fields()
          .forEach(
              field ->
                  type.withField(CqlIdentifier.fromInternal(field.name()), typeOf(field.type())));
      userTypes.put(create.type().name(), type.frozen().build());
    } else if (statement instanceof SchemaStatement.CreateTable create) {
      tables.add(shapeOf(create));
    }
  }

  private TableShape shapeOf(SchemaStatement.CreateTable create) {
    List<Column> columns = new ArrayList<>();
    create
        .partitionKey()
        .forEach(name -> columns.add(keyColumn(create, name, Column.Kind.PARTITION_KEY)));
    create
        .clustering()
        .forEach(name -> columns.add(keyColumn(create, name, Column.Kind.CLUSTERING)));

    for (Definition column : create.columns()) {
      if (columns.stream().noneMatch(key -> key.name().equals(column.name()))) {
        columns.add(
            new Column(
                column.name(),
                typeOf(column.type()),
                column.isStatic() ? Column.Kind.STATIC : Column.Kind.REGULAR));
      }
    }
    TableId id = new TableId(create.table().keyspace().orElse(keyspace), create.table().name());
    return TableShape.of(id, new UUID(0, 0), columns);
  }

  private Column keyColumn(SchemaStatement.CreateTable create, String name, Column.Kind kind) {
    return create.columns().stream()
        .filter(column -> column.name().equals(name))
        .findFirst()
        .map(column -> new Column(name, typeOf(column.type()), kind))
        .orElseThrow(
            () ->
                new SchemaException(
                    "In %s, the PRIMARY KEY of %s names %s, which is not a column"
                        .formatted(fileName, create.table(), name)));
  }

  /** Whether a type is frozen makes no difference to an index. */
  private DataType typeOf(TypeName type) {
    String name = type.name().name();
    List<DataType> arguments = type.arguments().stream().map(this::typeOf).toList();
    if (type.kind() == TypeName.Kind.CUSTOM) {
      // Dumps of Thrift tables name ordinary types by their validators.
      return Validators.cqlType(name.substring(name.lastIndexOf('.') + 1))
          .orElseGet(() -> DataTypes.custom(name));
    } else if (type.kind() == TypeName.Kind.USER_DEFINED || arguments.isEmpty()) {
      return Optional.ofNullable(userTypes.get(name))
          .or(() -> Validators.scalarType(name))
          .orElseThrow(
              () ->
                  new SchemaException(
                      "%s uses the type %s. Put its CREATE TYPE before that"
                          .formatted(fileName, name)));
    }
    DataType first = arguments.get(0);
    if (name.equals("tuple")) {
      return DataTypes.tupleOf(arguments.toArray(DataType[]::new));
    } else if (name.equals("vector") && type.dimensions().isPresent()) {
      return DataTypes.vectorOf(first, type.dimensions().getAsInt());
    }
    return switch (name + "/" + arguments.size()) {
      case "frozen/1" -> first;
      case "list/1" -> DataTypes.listOf(first);
      case "set/1" -> DataTypes.setOf(first);
      case "map/2" -> DataTypes.mapOf(first, arguments.get(1));
      default ->
          throw new SchemaException(
              "In %s, %s<...> is not a type of CQL as it is written there"
                  .formatted(fileName, name));
    };
  }
}
