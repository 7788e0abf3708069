package dev.cqlgate.translator.request;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.Spelling;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.Validators;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one way from a name in a search to a field in Solr. It refuses internal fields, and notes
 * each column that the search can learn something about.
 */
public final class Fields {
  private static final Pattern HIDDEN_NAME = Pattern.compile(DocumentFields.PREFIX + "\\w+");

  private final TableShape table;
  private final IndexSchema schema;
  private final List<IndexField> used = new ArrayList<>();
  private final Set<String> touchedColumns = new TreeSet<>();

  public Fields(TableShape table, IndexSchema schema) {
    this.table = table;
    this.schema = schema;
  }

  public TableShape table() {
    return table;
  }

  public IndexSchema schema() {
    return schema;
  }

  /** Each use of a field so far, in order. */
  public List<IndexField> used() {
    return used;
  }

  public Collection<String> touchedColumns() {
    return touchedColumns;
  }

  /** A field by its name in the index's schema, which may be declared for sorting alone. */
  public IndexField declared(String name) {
    IndexField field = schema.field(name).orElseThrow(() -> undefined(name));
    if (field.kind() == FieldKind.TUPLE) {
      throw new InvalidSearchException(
          "%s is a tuple or user type. Name one of its members, as in %s.member"
              .formatted(quote(name), name));
    }
    return use(field);
  }

  /** A field that a query may match on. */
  public IndexField searchable(String name) {
    IndexField field = declared(name);
    if (!field.searchable()) {
      throw new InvalidSearchException(
          "Field %s of %s is declared with indexed=false, so it cannot be searched"
              .formatted(quote(name), table.id()));
    }
    return field;
  }

  public IndexField defaultField() {
    String advice =
        "no field name specified in query and no default specified via 'df' param. Write"
            + " field:word, or run ALTER SEARCH INDEX CONFIG ON %s SET defaultQueryField = 'field'"
            + " and RELOAD SEARCH INDEX";
    return use(
        schema
            .defaultField()
            .orElseThrow(() -> new InvalidSearchException(advice.formatted(table.id().asCql()))));
  }

  /** The name in the schema of a CQL name: a column, a member's path, or a field of copies. */
  public String fieldName(String cqlName) {
    Optional<IndexField> own = schema.fieldOf(cqlName).or(() -> schema.valuesOf(cqlName));
    if (own.isPresent()) {
      return own.get().name();
    }
    if (table.column(cqlName).isEmpty()) {
      return cqlName;
    }
    if (schema.isSearchable(cqlName)) {
      throw new InvalidSearchException(
          "Column %s is indexed as one field for each key or member. Name that field instead"
              .formatted(quote(cqlName)));
    }
    throw notIndexed(cqlName);
  }

  public Column column(String name) {
    return table
        .column(name)
        .orElseThrow(
            () ->
                new InvalidSearchException(
                    "Undefined column name %s in table %s".formatted(name, table.id())));
  }

  /** A column that predicates can use. */
  public Column indexedColumn(String name) {
    Column column = column(name);
    if (!schema.isSearchable(name)) {
      throw notIndexed(name);
    }
    touch(column);
    return column;
  }

  public void touch(Column column) {
    touchedColumns.add(column.name());
  }

  public IndexField use(IndexField field) {
    used.add(field);
    touchedColumns.addAll(field.columns());
    return field;
  }

  /** The type of the scalars that a field gets from its column; text for a field of copies. */
  public DataType valueType(IndexField field) {
    return field
        .origin()
        .flatMap(origin -> ValuePath.resolve(table, origin))
        .map(path -> Validators.valueType(path.type()))
        .orElse(DataTypes.TEXT);
  }

  /** Puts the user's names in place of those of the hidden fields that serve them. */
  public String inUsersTerms(String message) {
    Map<String, String> names = new HashMap<>();
    for (IndexField field : schema.fields()) {
      field.roles().values().forEach(hidden -> names.put(hidden.name(), field.name()));
    }
    return HIDDEN_NAME
        .matcher(message)
        .replaceAll(
            found -> Matcher.quoteReplacement(names.getOrDefault(found.group(), found.group())));
  }

  /**
   * The Solr field that plays a role.
   *
   * @param purpose completes "cannot be used for"
   */
  public static SolrField require(IndexField field, FieldRole role, String purpose) {
    return field
        .as(role)
        .orElseThrow(
            () ->
                new InvalidSearchException(
                    "%s cannot be used for %s: %s"
                        .formatted(quote(field.name()), purpose, obstacle(field, role))));
  }

  /** The Solr field that has a field's values in their order. */
  public static SolrField ordered(IndexField field) {
    return require(field, FieldRole.RANGE, "ranges");
  }

  private static String obstacle(IndexField field, FieldRole role) {
    if (!field.searchable()) {
      return "it is declared with indexed=false";
    }
    if (role == FieldRole.SORT && field.multiValued()) {
      return "it has several values in a row";
    }
    if (field.kind() == FieldKind.WORDS) {
      return "it is indexed by word only. Use textContains or solr_query, or index the column with"
          + " {as: 'both'}";
    }
    if (role == FieldRole.WORDS && field.kind() == FieldKind.STRING) {
      return "it is indexed as a whole value only. Use =, LIKE or textPrefix, or index the column"
          + " with {as: 'both'}";
    }
    return "its type in the search index does not allow that";
  }

  private InvalidSearchException notIndexed(String column) {
    return new InvalidSearchException(
        ("Column %s is not indexed by the search index on %s. Add it with ALTER SEARCH INDEX SCHEMA"
                + " ON %s ADD FIELD, then RELOAD and REBUILD the index")
            .formatted(quote(column), table.id(), table.id().asCql()));
  }

  private InvalidSearchException undefined(String name) {
    if (table.column(name).isPresent() && !schema.isSearchable(name)) {
      return new InvalidSearchException(
          "undefined field " + name + ". " + notIndexed(name).getMessage());
    }
    String message =
        "undefined field %s in the search index on %s".formatted(quote(name), table.id());
    List<String> names = schema.fields().stream().map(IndexField::name).toList();
    return new InvalidSearchException(message + "." + Spelling.hint(name, names));
  }
}
