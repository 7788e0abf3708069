package dev.cqlgate.translator.where;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.translator.pattern.CaseVariants;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.ValueEncoding;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Tells the values that one Solr field would get from a row.
 *
 * @param cells empty where the field gets others too, or where Solr reads them in a way of its own
 */
record IndexedValues(
    SolrField field, DataType type, Optional<Function<RowCells, List<ByteBuffer>>> cells) {
  /** The values at a field's own place in the row. */
  static IndexedValues of(IndexField field, SolrField solrField, Fields fields) {
    Optional<Function<RowCells, List<ByteBuffer>>> cells =
        field
            .origin()
            .flatMap(origin -> ValuePath.resolve(fields.table(), origin))
            .map(
                path -> row -> row.of(path.column().name()).map(path::scalarsIn).orElse(List.of()));
    return of(field, solrField, fields, cells);
  }

  static IndexedValues of(
      IndexField field,
      SolrField solrField,
      Fields fields,
      Optional<Function<RowCells, List<ByteBuffer>>> cells) {
    DataType type = fields.valueType(field);
    boolean parsedBySolr =
        field.kind() == FieldKind.OTHER
            || ((CellValues.isText(type) || type.equals(DataTypes.BLOB))
                && (solrField.encoding() == ValueEncoding.NATIVE
                    || solrField.encoding() == ValueEncoding.MOMENT));
    boolean getsOthers =
        fields.schema().defaultValues().containsKey(field.name())
            || fields.schema().copyRules().stream()
                .anyMatch(rule -> FieldNames.matches(rule.destination(), field.name()));
    return new IndexedValues(solrField, type, cells.filter(any -> !parsedBySolr && !getsOthers));
  }

  /** As the field encodes them. */
  Optional<Function<RowCells, List<Object>>> encoded() {
    return cells.map(source -> row -> source.apply(row).stream().flatMap(this::encode).toList());
  }

  /** The condition that some encoded value passes the test. */
  Condition anyValue(String query, Predicate<Object> test) {
    return encoded()
        .map(values -> new Condition(query, row -> values.apply(row).stream().anyMatch(test)))
        .orElse(Condition.unchecked(query));
  }

  /** The same for texts, which are not abridged. */
  Condition anyText(String query, Predicate<String> test) {
    UnaryOperator<String> spelling =
        field.encoding() == ValueEncoding.LOWER_CASE_TERM ? CaseVariants::lowerCase : text -> text;
    return cells
        .map(
            source ->
                new Condition(
                    query,
                    row ->
                        source.apply(row).stream()
                            .map(cell -> CellValues.text(type, cell))
                            .map(spelling)
                            .anyMatch(test)))
        .orElse(Condition.unchecked(query));
  }

  /** The order of two encoded values of one field. Lucene orders texts by code point. */
  @SuppressWarnings("unchecked") // The other encoded values are numbers, booleans and dates.
  static int compare(Object first, Object second) {
    return first instanceof String text
        ? Arrays.compare(text.codePoints().toArray(), second.toString().codePoints().toArray())
        : ((Comparable<Object>) first).compareTo(second);
  }

  private Stream<Object> encode(ByteBuffer cell) {
    try {
      return field.encoding().values(type, cell).stream();
    } catch (IllegalArgumentException unfit) {
      return Stream.empty();
    }
  }
}
