package dev.cqlgate.schema.document;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.CopyRule;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.TextCells;
import dev.cqlgate.types.ValueEncoding;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes a scalar to every Solr field that serves one user's field, and to that field's copies. */
final class FieldWriter {
  private record Target(IndexField userField, SolrField field, int maxChars) {}

  private final List<Target> targets = new ArrayList<>();

  /** A writer that ignores copy rules. */
  static FieldWriter withoutCopies(IndexSchema schema, IndexField field) {
    return new FieldWriter(schema, field, List.of());
  }

  FieldWriter(IndexSchema schema, IndexField field) {
    this(schema, field, schema.copyRules());
  }

  private FieldWriter(IndexSchema schema, IndexField field, List<CopyRule> rules) {
    addTargets(schema, field, 0);
    for (CopyRule rule : rules) {
      rule.destinationFor(field.name())
          .flatMap(schema::field)
          .ifPresent(destination -> addTargets(schema, destination, rule.maxChars()));
    }
  }

  private void addTargets(IndexSchema schema, IndexField field, int maxChars) {
    Stream.concat(field.roles().values().stream(), schema.suggestedTexts(field).stream())
        .distinct()
        .forEach(solrField -> targets.add(new Target(field, solrField, maxChars)));
  }

  void write(DataType type, ByteBuffer cell, FieldValues document) {
    for (Target target : targets) {
      boolean limited = target.maxChars > 0 && CellValues.isText(type);
      ByteBuffer value = limited ? firstChars(cell, target.maxChars) : cell;
      try {
        for (Object solrValue : solrValues(target, type, value)) {
          document.add(target.field.name(), solrValue);
        }
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "Field " + target.userField.name() + ": " + e.getMessage(), e);
      }
    }
  }

  void writeText(String text, FieldValues document) {
    write(DataTypes.TEXT, StandardCharsets.UTF_8.encode(text), document);
  }

  private static List<Object> solrValues(Target target, DataType type, ByteBuffer cell) {
    ValueEncoding encoding = target.field.encoding();
    Optional<DataType> parsedAs = target.userField.parsedAs();
    return parsedAs.isPresent() && CellValues.isText(type)
        ? encoding.values(parsedAs.get(), TextCells.parse(parsedAs.get(), cell))
        : encoding.values(type, cell);
  }

  private static ByteBuffer firstChars(ByteBuffer cell, int count) {
    String text = CellValues.text(DataTypes.TEXT, cell);
    return text.codePointCount(0, text.length()) <= count
        ? cell
        : StandardCharsets.UTF_8.encode(text.substring(0, text.offsetByCodePoints(0, count)));
  }
}
