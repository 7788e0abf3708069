package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.schema.StoredColumn;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Column;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Chooses where Solr keeps the exact values of columns, for single-pass searches and highlights.
 */
final class StoredColumns {
  private final SolrSchema solr;
  private final Map<String, StoredColumn> byColumn = new HashMap<>();

  StoredColumns(SolrSchema solr) {
    this.solr = solr;
  }

  Map<String, StoredColumn> byColumn() {
    return byColumn;
  }

  void add(BoundField field, IndexField planned) {
    if (!field.isColumnField() || !field.declared().isStored()) {
      return;
    }
    Column column = field.origin().orElseThrow().column();
    Optional<SolrField> words = planned.as(FieldRole.WORDS);
    boolean holdsOnlyTheText =
        CellValues.isText(column.type())
            && field.copies().isEmpty()
            && field.declared().defaultValue().isEmpty();
    if (words.isPresent() && holdsOnlyTheText) {
      byColumn.put(column.name(), new StoredColumn(words.get().name(), true));
    } else if (words.isPresent() || !column.isPrimaryKey()) {
      // Other key columns need no stored copy, because they can be decoded from the document's id.
      String name = FieldNames.hidden("s", column.name());
      Element bytes =
          Element.named("field")
              .with("name", name)
              .with("indexed", false)
              .with("stored", false)
              .with("docValues", true);
      solr.add(bytes, SolrSchema.builtIn(SolrSchema.BYTES_TYPE), "field " + field.name(), "");
      byColumn.put(column.name(), new StoredColumn(name, false));
    }
  }
}
