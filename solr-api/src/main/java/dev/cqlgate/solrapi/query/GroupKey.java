package dev.cqlgate.solrapi.query;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.ValueEncoding;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.solr.common.SolrDocument;
import org.jspecify.annotations.Nullable;

/**
 * What the rows of a group have in common: the value of a field, or of a function.
 *
 * @param function gives the value, in Solr's terms
 * @param field the Solr field, unless the key is a function
 * @param collapsible whether the index allows Solr's own collapse, and that takes the field's type
 */
record GroupKey(String function, Optional<String> field, boolean collapsible) {
  /** The name of the value in a hit. */
  private static final String VALUE = DocumentFields.PREFIX + "group";

  private static final Set<FieldKind> NOT_COLLAPSIBLE =
      Set.of(
          FieldKind.LONG,
          FieldKind.DOUBLE,
          FieldKind.BOOLEAN,
          FieldKind.TIMESTAMP,
          FieldKind.DATE,
          FieldKind.OTHER);

  /** Groups by the values that a facet would list, except that a text is taken whole. */
  static GroupKey ofField(SearchContext search, String name) {
    IndexField field = search.fields().declared(name.strip());
    if (field.multiValued()) {
      throw new InvalidSearchException(
          "%s cannot be used for grouping: it has several values in a row".formatted(quote(name)));
    }
    FieldRole role = field.kind() == FieldKind.WORDS ? FieldRole.EXACT : FieldRole.FACET;
    String solrName = FieldResolver.require(field, role, "grouping").name();
    return new GroupKey(
        "field(" + LuceneSyntax.quote(solrName) + ")",
        Optional.of(solrName),
        !NOT_COLLAPSIBLE.contains(field.kind())
            && !search.scope().index().serving().predatesHandlers());
  }

  static GroupKey ofFunction(SearchContext search, String function) {
    return search.fields().find(function.strip()).isPresent()
        ? ofField(search, function)
        : new GroupKey(search.queries().function(function), Optional.empty(), false);
  }

  /** Makes the hits of a request carry their values. */
  SolrParameters addTo(SolrParameters request) {
    return request.add("fl", VALUE + ":{!func}" + function);
  }

  static @Nullable Object valueOf(SolrDocument hit) {
    return hit.get(VALUE);
  }

  /** A value as a query writes it, which tells groups apart; empty for rows without one. */
  static Optional<String> term(@Nullable Object value) {
    return Optional.ofNullable(value).map(ValueEncoding::queryText);
  }

  /** A query for the rows of these groups. */
  String rowsIn(Collection<Optional<String>> terms) {
    String name = field.orElseThrow();
    String withValue =
        LuceneSyntax.anyOf(
            terms.stream()
                .flatMap(Optional::stream)
                .map(term -> LuceneSyntax.term(name, term))
                .toList());
    return terms.contains(Optional.empty())
        ? LuceneSyntax.anyOf(List.of(withValue, rowsWithoutValue()))
        : withValue;
  }

  String rowsWithoutValue() {
    return LuceneSyntax.except(LuceneSyntax.ALL_ROWS, LuceneSyntax.exists(field.orElseThrow()));
  }

  /** Solr's filter that keeps the first row of each group, on each shard by itself. */
  String collapse(String sort, String parameters) {
    return "{!collapse field=%s sort=%s %s}"
        .formatted(LuceneSyntax.quote(field.orElseThrow()), LuceneSyntax.quote(sort), parameters);
  }
}
