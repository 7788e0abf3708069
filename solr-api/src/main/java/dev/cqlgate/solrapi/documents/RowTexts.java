package dev.cqlgate.solrapi.documents;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.CopyRule;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.ValueEncoding;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The texts that the index's fields get from one row, with copies and default values. */
public final class RowTexts {
  private final IndexSchema schema;
  private final Map<String, List<String>> byField = new LinkedHashMap<>();

  /** Takes a row that was read with at least these columns. */
  public RowTexts(IndexSchema schema, SelectedRow row, Set<Column> columns) {
    this.schema = schema;
    RowFields fields = new RowFields(schema);
    for (Column column : schema.columns()) {
      if (columns.contains(column)) {
        row.cell(column).ifPresent(cell -> fields.of(column, cell, true).forEach(this::add));
      }
    }
    schema.defaultValues().forEach((field, text) -> byField.putIfAbsent(field, List.of(text)));
  }

  /** The columns that a field gets values from. */
  public static List<Column> columnsOf(IndexField field, TableShape table) {
    return field.columns().stream().flatMap(name -> table.column(name).stream()).toList();
  }

  /** The names of the fields that have a text, with instances of dynamic fields. */
  public Set<String> names() {
    return Collections.unmodifiableSet(byField.keySet());
  }

  public List<String> of(IndexField field) {
    return byField.getOrDefault(field.name(), List.of());
  }

  private void add(RowFields.Value field) {
    List<?> values = field.value() instanceof List<?> several ? several : List.of(field.value());
    List<String> texts = values.stream().map(RowTexts::text).toList();
    add(field.name(), texts, 0);
    for (CopyRule rule : schema.copyRules()) {
      rule.destinationFor(field.name()).ifPresent(copy -> add(copy, texts, rule.maxChars()));
    }
  }

  private void add(String field, List<String> texts, int maxChars) {
    List<String> all = byField.computeIfAbsent(field, absent -> new ArrayList<>());
    for (String text : texts) {
      boolean whole = maxChars == 0 || text.codePointCount(0, text.length()) <= maxChars;
      all.add(whole ? text : text.substring(0, text.offsetByCodePoints(0, maxChars)));
    }
  }

  private static String text(Object value) {
    return value instanceof byte[] blob
        ? CellValues.text(DataTypes.BLOB, ByteBuffer.wrap(blob))
        : ValueEncoding.queryText(value);
  }
}
