package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.SolrType;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The result of a dry run on a user's files. If they are invalid, it has as much detail as could be
 * found.
 *
 * @param table the one that they were checked against
 * @param report a sentence for each thing that is changed or dropped, routine translations included
 * @param failure why no index could be created
 */
public record IndexCheck(
    TypeMapping mapping,
    TableShape table,
    List<Field> fields,
    List<String> report,
    Optional<String> failure) {

  /**
   * A field of the schema.
   *
   * @param origin its column or member
   * @param copied whether a copy rule fills it
   */
  public record Field(String name, SolrType type, Optional<ValuePath> origin, boolean copied) {
    /** Whether the field has a column, and a mapping version allows that column's type for it. */
    public boolean fits(TypeMapping version) {
      return origin.filter(path -> version.fits(type, path.type())).isPresent();
    }
  }

  /**
   * Checks the files.
   *
   * @param files gives a file by its name as a resource
   * @param tables the candidates, of which the best fit is used; if there are none, a table is
   *     inferred from the schema
   * @throws SchemaException if the files cannot be read far enough to list their fields
   */
  public static IndexCheck of(
      Function<String, Optional<byte[]>> files, List<TableShape> tables, TypeMapping fallback) {
    IndexCompiler compiler = new IndexCompiler(files, fallback);
    DeclaredSchema schema = compiler.schema();
    TableShape table =
        tables.isEmpty()
            ? new InferredTable(schema, compiler.mapping()).shape()
            : Collections.min(
                tables,
                Comparator.comparingLong(
                    candidate -> distance(schema, candidate, compiler.mapping())));
    Optional<String> failure = Optional.empty();
    try {
      compiler.compile(table);
      compiler.verifyTextTypes();
    } catch (SchemaException e) {
      failure = Optional.ofNullable(e.getMessage());
    }
    return new IndexCheck(
        compiler.mapping(), table, fields(schema, table), compiler.messages(), failure);
  }

  private static List<Field> fields(DeclaredSchema schema, TableShape table) {
    OriginResolver origins = new OriginResolver(schema, table);
    return schema.fields().stream()
        .map(
            field ->
                new Field(
                    field.name(), field.solrType(), origins.of(field), schema.isCopyTarget(field)))
        .toList();
  }

  private static long distance(DeclaredSchema schema, TableShape table, TypeMapping mapping) {
    boolean sameKey =
        table.primaryKey().stream().map(Column::name).toList().equals(schema.keyNames());
    return fields(schema, table).stream().filter(field -> !field.fits(mapping)).count()
        + (sameKey ? 0 : 1);
  }
}
