package dev.cqlgate.gateway.cql.ddl;

import com.datastax.oss.driver.api.core.type.UserDefinedType;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.cql.SchemaStatement;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.Validators;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the changes to a table or a user type that would take a value away from an index. */
final class SchemaChangeGuard {
  private SchemaChangeGuard() {}

  /** Why the statement cannot run, if it cannot. */
  static Optional<String> conflict(SchemaStatement.AlterTable alter, SearchIndex index) {
    String table = index.table().asCql();
    for (String name : alter.dropped()) {
      // Cassandra gives its own error for a column that is missing or part of the key.
      boolean droppable =
          index.shape().column(name).filter(column -> !column.isPrimaryKey()).isPresent();
      if (droppable && anySchema(index, schema -> uses(schema, name))) {
        return Optional.of(
            "Cannot drop column %s, because the search index on %s uses it. %s"
                .formatted(name, index.table(), remedy(index, name, schema -> uses(schema, name))));
      }
    }
    return alter.renamed().keySet().stream()
        .filter(name -> index.shape().column(name).filter(Column::isPrimaryKey).isPresent())
        .findFirst()
        .map(
            name ->
                "Cannot rename column %s, because it is part of the key of the search index on %s. Run DROP SEARCH INDEX ON %s first, and create the index again afterwards."
                    .formatted(name, index.table(), table));
  }

  static Optional<String> conflict(SchemaStatement.AlterType alter, SearchIndex index) {
    return placesOf(alter, index)
        .flatMap(
            place -> alter.renamed().keySet().stream().map(member -> place.name() + "." + member))
        .filter(path -> anySchema(index, schema -> uses(schema, path)))
        .findFirst()
        .map(
            path ->
                "Cannot rename a field of type %s, because the search index on %s uses %s. %s"
                    .formatted(
                        alter.type().name(),
                        index.table(),
                        path,
                        remedy(index, path, schema -> uses(schema, path))));
  }

  /** The columns and members of an indexed table that hold the type. */
  static Stream<ValuePath> placesOf(SchemaStatement.AlterType alter, SearchIndex index) {
    return ValuePath.all(index.shape())
        .filter(
            place ->
                Validators.valueType(place.type()) instanceof UserDefinedType type
                    && type.getName().asInternal().equals(alter.type().name()));
  }

  /** Whether a field gets its values from this column or member, or from a member of it. */
  private static boolean uses(IndexSchema schema, String path) {
    return schema.columns().stream().anyMatch(column -> column.name().equals(path))
        || schema.fields().stream()
            .flatMap(field -> field.origin().stream())
            .anyMatch(origin -> origin.equals(path) || origin.startsWith(path + "."));
  }

  private static boolean anySchema(SearchIndex index, Predicate<IndexSchema> test) {
    return test.test(index.schema()) || test.test(index.newest().schema());
  }

  private static String remedy(SearchIndex index, String field, Predicate<IndexSchema> uses) {
    String table = index.table().asCql();
    if (!uses.test(index.newest().schema())) {
      return "It will stop once the running rebuild ends, which COMMIT SEARCH INDEX ON %s waits for."
          .formatted(table);
    }
    return "Run ALTER SEARCH INDEX SCHEMA ON %s DROP FIELD %s and RELOAD SEARCH INDEX ON %s first."
        .formatted(
            table,
            field.matches("[a-z][a-z0-9_.]*") ? field : "'" + field.replace("'", "''") + "'",
            table);
  }
}
