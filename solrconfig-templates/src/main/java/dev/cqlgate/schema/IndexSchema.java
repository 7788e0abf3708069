package dev.cqlgate.schema;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.ValueEncoding;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The fields of an index and the columns behind them. Searching and indexing share this immutable
 * model.
 */
@ThreadSafe
public final class IndexSchema {
  private final TableShape table;
  private final IndexConfig config;
  private final List<IndexField> fields;
  private final List<CopyRule> copyRules;
  private final Map<String, StoredColumn> storedColumns;
  private final Map<String, String> defaultValues;
  private final Map<String, IndexField> byName = new HashMap<>();
  private final Map<String, IndexField> byOrigin = new HashMap<>();
  private final List<IndexField> longestPatternFirst;
  private final Set<String> searchableColumns = new HashSet<>();
  private final List<Column> columns;
  private final DeclaredHandlers handlers;
  private final String declaration;
  private final Map<String, String> suggestedTexts = new HashMap<>();

  /**
   * Creates a schema. Only the index compiler should call this.
   *
   * @param storedColumns by column name
   * @param defaultValues by field name
   */
  public IndexSchema(
      TableShape table,
      IndexConfig config,
      List<IndexField> fields,
      List<CopyRule> copyRules,
      Map<String, StoredColumn> storedColumns,
      Map<String, String> defaultValues) {
    this(table, config, fields, copyRules, storedColumns, defaultValues, DeclaredHandlers.NONE, "");
  }

  private IndexSchema(
      TableShape table,
      IndexConfig config,
      List<IndexField> fields,
      List<CopyRule> copyRules,
      Map<String, StoredColumn> storedColumns,
      Map<String, String> defaultValues,
      DeclaredHandlers handlers,
      String declaration) {
    this.declaration = declaration;
    this.handlers = handlers;
    for (Suggester suggester : handlers.suggesters()) {
      if (suggester.source() instanceof Suggester.Values values) {
        suggestedTexts.putAll(values.hiddenTexts());
      }
    }
    this.table = table;
    this.config = config;
    this.fields = List.copyOf(fields);
    this.copyRules = List.copyOf(copyRules);
    this.storedColumns = Map.copyOf(storedColumns);
    this.defaultValues = Map.copyOf(defaultValues);
    Set<String> needed = new HashSet<>(storedColumns.keySet());
    for (IndexField field : fields) {
      if (!field.dynamic()) {
        byName.put(field.name(), field);
        // A field for one key of a map has the map as its origin, but is not the map's field.
        field
            .origin()
            .filter(at -> !pathOf(table, at).isDynamic())
            .ifPresent(at -> byOrigin.put(at, field));
      }
      if (field.searchable() || !field.roles().isEmpty()) {
        needed.addAll(field.columns());
      }
      if (field.searchable()) {
        field
            .origin()
            .ifPresent(origin -> searchableColumns.add(pathOf(table, origin).column().name()));
      }
    }
    this.longestPatternFirst =
        fields.stream()
            .filter(IndexField::dynamic)
            .sorted(Comparator.comparingInt(field -> -field.name().length()))
            .toList();
    this.columns =
        table.columns().stream().filter(column -> needed.contains(column.name())).toList();
  }

  private static ValuePath pathOf(TableShape table, String origin) {
    return ValuePath.resolve(table, origin).orElseThrow();
  }

  /** The table as it was when the index was compiled. */
  public TableShape table() {
    return table;
  }

  public IndexConfig config() {
    return config;
  }

  public DeclaredHandlers handlers() {
    return handlers;
  }

  public IndexSchema withHandlers(DeclaredHandlers others) {
    return new IndexSchema(
        table, config, fields, copyRules, storedColumns, defaultValues, others, declaration);
  }

  /** The user's schema.xml, with its properties resolved. */
  public String declaration() {
    return declaration;
  }

  public IndexSchema withDeclaration(String xml) {
    return new IndexSchema(
        table, config, fields, copyRules, storedColumns, defaultValues, handlers, xml);
  }

  /** The hidden field that stores a field's texts for suggesters, if there is one. */
  public Optional<SolrField> suggestedTexts(IndexField field) {
    return Optional.ofNullable(suggestedTexts.get(field.name()))
        .map(name -> new SolrField(name, ValueEncoding.TEXT));
  }

  /** The declared fields in the schema's order; dynamic ones as their patterns. */
  public List<IndexField> fields() {
    return fields;
  }

  /** Looks up a field by name: a declared one, or else an instance of a dynamic field. */
  public Optional<IndexField> field(String name) {
    IndexField declared = byName.get(name);
    if (declared != null || FieldNames.isReserved(name)) {
      return Optional.ofNullable(declared);
    }
    for (IndexField pattern : longestPatternFirst) {
      if (FieldNames.matches(pattern.name(), name)) {
        return Optional.of(pattern.instance(name));
      }
    }
    return Optional.empty();
  }

  /** The field of a column, or of a member by its dotted path. A map of scalars has none. */
  public Optional<IndexField> fieldOf(String columnOrMember) {
    return Optional.ofNullable(byOrigin.get(columnOrMember));
  }

  /**
   * The field for an entry of a map of scalars. As in DSE, a text key is the field's name, and is
   * indexed only if it matches the map's pattern. A key of another type is appended to the map's
   * name.
   */
  public Optional<IndexField> entryField(ValuePath map, ByteBuffer key) {
    DataType keyType = ((MapType) map.type()).getKeyType();
    if (!CellValues.hasValue(keyType, key)) {
      return Optional.empty();
    }
    boolean isMember = !map.name().equals(map.column().name());
    String parent = isMember ? map.name().substring(0, map.name().lastIndexOf('.') + 1) : "";
    String prefix = CellValues.isText(keyType) ? parent : map.name();
    return field(prefix + CellValues.text(keyType, key))
        .filter(target -> target.origin().equals(Optional.of(map.name())));
  }

  /** The field with all the values of a map of texts. */
  public Optional<IndexField> valuesOf(String map) {
    return Optional.ofNullable(byName.get(FieldNames.ofMapValues(map)));
  }

  public Optional<IndexField> defaultField() {
    return config.defaultField().flatMap(this::field);
  }

  /**
   * The columns that are read to build a document, including any key columns that it indexes or
   * stores.
   */
  public List<Column> columns() {
    return columns;
  }

  /** Whether predicates can use the column, and so whether it has {@link CellTerms}. */
  public boolean isSearchable(String column) {
    return searchableColumns.contains(column);
  }

  /** The Solr field that stores a column's value, if there is one. */
  public Optional<StoredColumn> stored(String column) {
    return Optional.ofNullable(storedColumns.get(column));
  }

  /** Whether the field can hold values that its own column does not. */
  public boolean getsCopiesOrDefault(IndexField field) {
    return defaultValues.containsKey(field.name())
        || copyRules.stream()
            .anyMatch(rule -> FieldNames.matches(rule.destination(), field.name()));
  }

  public List<CopyRule> copyRules() {
    return copyRules;
  }

  /** The default value of each field that has one, by field name. */
  public Map<String, String> defaultValues() {
    return defaultValues;
  }
}
