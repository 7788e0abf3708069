package dev.cqlgate.solrapi.documents;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.solrapi.request.Globs;
import dev.cqlgate.translator.QueryTranslation;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.Validators;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.solr.common.SolrDocument;

/** What {@code fl} asks for: which columns to read, what Solr must compute, and their names. */
final class FieldList {
  private static final String SCORE = "score";
  private static final String COMPUTED = DocumentFields.PREFIX + "fl";
  private static final Pattern NUMBER = Pattern.compile("[+-]?[\\d.]+([eE][+-]?\\d+)?");

  /** Each item costs work for every row. */
  private static final int MAX_ITEMS = 2_000;

  private static final int MAX_GLOBS = 64;

  private final TableShape table;
  private final IndexSchema schema;
  private final QueryTranslation translation;
  private final Consumer<String> warnings;
  private final UniqueKey key;
  private final RowFields rowFields;
  private final Set<Column> columns = new LinkedHashSet<>();
  private final List<String> globs = new ArrayList<>();

  /** The names in a document, by the name of a field. */
  private final Map<String, List<String>> labels = new HashMap<>();

  /** The columns that were named and have no field of their name. */
  private final Set<Column> wholeColumns = new HashSet<>();

  /** The names in Solr's documents, by the names in the user's. */
  private final Map<String, String> computed = new LinkedHashMap<>();

  private final List<String> solrItems = new ArrayList<>();
  private final List<String> keyLabels;
  private final List<ColumnWriter> writers = new ArrayList<>();
  private boolean withMembers;

  private record ColumnWriter(Column column, BiConsumer<ByteBuffer, SolrDocument> write) {}

  FieldList(
      List<String> lists,
      SearchIndex index,
      QueryTranslation translation,
      Consumer<String> warnings) {
    this.table = index.shape();
    this.schema = index.schema();
    this.translation = translation;
    this.warnings = warnings;
    this.key = new UniqueKey(table);
    this.rowFields = new RowFields(schema);
    List<FieldListParser.Item> items = FieldListParser.parse(lists);
    if (items.size() > MAX_ITEMS) {
      throw new InvalidSearchException(
          "fl can have %s items. Use a pattern such as name_*".formatted(MAX_ITEMS));
    }
    items.forEach(this::add);
    if (items.isEmpty()) {
      addGlob("*");
    }
    this.keyLabels = labelsOf(UniqueKey.FIELD, key.isCompound(), false);
    for (Column column : table.columns()) {
      if (columns.contains(column)) {
        writers.add(writerOf(column));
      }
    }
  }

  Set<Column> columns() {
    return columns;
  }

  /** The items of the {@code fl} that Solr gets, beside the key. */
  List<String> solrItems() {
    return solrItems;
  }

  /** How often one value can stand in a document. */
  int copies() {
    int mostLabels = 1;
    for (List<String> named : labels.values()) {
      mostLabels = Math.max(mostLabels, named.size());
    }
    return mostLabels + (withMembers ? 1 : 0);
  }

  /** The document of a row, with what Solr computed for its hit. */
  SolrDocument document(SelectedRow row, Map<String, Object> hit) {
    SolrDocument document = new SolrDocument();
    if (!keyLabels.isEmpty()) {
      put(keyLabels, key.of(row), document);
    }
    for (ColumnWriter writer : writers) {
      row.cell(writer.column).ifPresent(cell -> writer.write.accept(cell, document));
    }
    computed.forEach(
        (label, solrName) -> {
          if (hit.get(solrName) != null) {
            document.setField(label, hit.get(solrName));
          }
        });
    return document;
  }

  /**
   * The field and the names of a plain column are the same in every row, so they are found once.
   */
  private ColumnWriter writerOf(Column column) {
    Optional<IndexField> own = schema.fieldOf(column.name()).filter(IndexField::stored);
    if (own.isEmpty() || Validators.hasParts(column.type()) || wholeColumns.contains(column)) {
      return new ColumnWriter(column, (cell, document) -> putFields(column, cell, document));
    }
    List<String> names = labelsOf(own.get().name(), true, false);
    Function<ByteBuffer, Object> converter = RowFields.converter(column.type(), own);
    return new ColumnWriter(
        column,
        (cell, document) -> {
          if (CellValues.hasValue(column.type(), cell)) {
            put(names, converter.apply(cell), document);
          }
        });
  }

  private void putFields(Column column, ByteBuffer cell, SolrDocument document) {
    if (wholeColumns.contains(column)) {
      RowFields.whole(column, cell)
          .ifPresent(value -> put(labelsOf(column.name(), false, false), value, document));
    }
    for (RowFields.Value field : rowFields.of(column, cell, withMembers)) {
      if (field.stored()) {
        put(labelsOf(field.name(), true, field.member()), field.value(), document);
      }
    }
  }

  private static void put(List<String> names, Object value, SolrDocument document) {
    for (String name : names) {
      document.setField(name, value);
    }
  }

  /** As in Solr, a field that has an alias is not also listed for a pattern. */
  private List<String> labelsOf(String name, boolean listed, boolean member) {
    List<String> named = labels.get(name);
    if (named != null) {
      return named;
    }
    return listed && matchesGlob(name, member) ? List.of(name) : List.of();
  }

  /** A lone star leaves out members, which would repeat their tuple. */
  private boolean matchesGlob(String name, boolean member) {
    for (String glob : globs) {
      if (glob.equals("*") ? !member : Globs.matches(glob, name)) {
        return true;
      }
    }
    return false;
  }

  private void add(FieldListParser.Item item) {
    String source = item.source();
    if (source.startsWith("[")) {
      throw new InvalidSearchException(
          "fl cannot have the transformer %s. It takes fields, patterns, functions and score"
              .formatted(quote(source)));
    } else if (isFunction(source)) {
      String name = COMPUTED + computed.size();
      String function = source.startsWith("{!") ? source : "{!func}" + source;
      solrItems.add(name + ":" + translation.queries().query(function));
      computed.put(item.label(), name);
    } else if (source.contains("*") || source.contains("?")) {
      if (item.alias().isPresent()) {
        throw new InvalidSearchException(
            "In fl, the pattern %s cannot have an alias".formatted(quote(source)));
      }
      addGlob(source);
    } else if (source.equals(SCORE) && table.column(SCORE).isEmpty()) {
      solrItems.add(SCORE);
      computed.put(item.label(), SCORE);
    } else {
      addField(source);
      labels.computeIfAbsent(source, absent -> new ArrayList<>()).add(item.label());
    }
  }

  private static boolean isFunction(String source) {
    return source.contains("(")
        || "{\"'$".indexOf(source.charAt(0)) >= 0
        || NUMBER.matcher(source).matches();
  }

  private void addGlob(String glob) {
    if (globs.size() == MAX_GLOBS) {
      throw new InvalidSearchException(
          "fl can have %s patterns. Use wider ones".formatted(MAX_GLOBS));
    }
    globs.add(glob);
    withMembers |= !glob.equals("*");
    for (IndexField field : schema.fields()) {
      if (field.stored() && (field.dynamic() || Globs.matches(glob, field.name()))) {
        translation.fields().originOf(field).ifPresent(path -> columns.add(path.column()));
      }
    }
  }

  /** Reading a value needs no UNMASK, since Cassandra masks it. So no use is recorded. */
  private void addField(String name) {
    Optional<IndexField> field = schema.field(name).filter(any -> !isMap(name));
    Optional<Column> column = table.column(name);
    if (field.isEmpty() && column.isPresent()) {
      wholeColumns.add(column.get());
      columns.add(column.get());
    } else if (field.isPresent()) {
      Optional<ValuePath> origin = translation.fields().originOf(field.get());
      if (origin.isEmpty() || !field.get().stored()) {
        warnings.accept(
            "fl names %s, which is not a stored field of a column, so no document has it"
                .formatted(quote(name)));
      } else {
        columns.add(origin.get().column());
        withMembers |= !origin.get().name().equals(origin.get().column().name());
      }
    } else if (!name.equals(UniqueKey.FIELD)) {
      // It throws the error for an undefined field.
      translation.fields().declared(name);
    }
  }

  /** A map's own name matches its dynamic field too, but means the whole map. */
  private boolean isMap(String name) {
    return table.column(name).filter(column -> ValuePath.of(column).isDynamic()).isPresent();
  }
}
