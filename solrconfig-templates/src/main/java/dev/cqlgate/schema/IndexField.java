package dev.cqlgate.schema;

import com.datastax.oss.driver.api.core.type.DataType;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.FieldKind;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A field as the user's schema names it, and the Solr fields that serve it.
 *
 * @param name for a dynamic field, its pattern
 * @param searchable false for {@code indexed="false"}: queries should refuse the field
 * @param stored whether a search over HTTP returns it
 * @param multiValued whether a row can have several values
 * @param origin the column, or the dotted path of the member or map, whose values it gets; empty
 *     for a field that only copy rules fill
 * @param columns every column whose values a query on this field can reveal
 * @param roles a role is missing where the field does not support it, such as EXACT for a field
 *     indexed by word only
 * @param analysis the analysis of the field in the role WORDS, or of a string that is lower-cased
 * @param parsedAs the type that its texts are read as, for a typed key of a text map
 */
public record IndexField(
    String name,
    FieldKind kind,
    boolean dynamic,
    boolean searchable,
    boolean stored,
    boolean multiValued,
    Optional<String> origin,
    Set<String> columns,
    Map<FieldRole, SolrField> roles,
    Optional<TextAnalysis> analysis,
    Optional<DataType> parsedAs) {

  public IndexField {
    columns = Set.copyOf(columns);
    Map<FieldRole, SolrField> ordered = new EnumMap<>(FieldRole.class);
    ordered.putAll(roles);
    roles = Collections.unmodifiableMap(ordered);
  }

  /** The Solr field to use for a purpose. */
  public Optional<SolrField> as(FieldRole role) {
    return Optional.ofNullable(roles.get(role));
  }

  /** The analysis that the terms of a Lucene query go through; empty for an exact string. */
  public Optional<TextAnalysis> luceneAnalysis() {
    return analysis.filter(any -> kind != FieldKind.STRING);
  }

  /** The name to use in Lucene queries. It is the field's own name if that needs no escapes. */
  public String solrName() {
    return as(FieldRole.LUCENE).map(SolrField::name).orElse(name);
  }

  /** The concrete field for a name that matches this dynamic field. */
  IndexField instance(String instanceName) {
    Map<FieldRole, SolrField> named = new EnumMap<>(FieldRole.class);
    String escaped = FieldNames.escape(instanceName);
    roles.forEach(
        (role, field) -> {
          String solrName =
              field.name().startsWith(DocumentFields.PREFIX)
                  ? field.name().replace("*", escaped)
                  : instanceName;
          named.put(role, new SolrField(solrName, field.encoding()));
        });
    return new IndexField(
        instanceName,
        kind,
        false,
        searchable,
        stored,
        multiValued,
        origin,
        columns,
        named,
        analysis,
        parsedAs);
  }
}
