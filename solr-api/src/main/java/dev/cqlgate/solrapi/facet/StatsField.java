package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.facet.Facet;
import dev.cqlgate.translator.facet.FacetShape;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.text.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * One {@code stats.field}.
 *
 * @param key what Solr calls it
 * @param label what the user calls it
 * @param field empty for a function or a query
 * @param query the user's text of that function or query
 * @param facets the user's names of the fields of {@code stats.facet}, by Solr's names
 */
record StatsField(
    String key,
    String label,
    Optional<ValueField> field,
    String query,
    StatsChoice choice,
    List<String> tags,
    List<String> excludedTags,
    Map<String, String> facets) {

  static final String STATS = "stats";

  /** Each {@code stats.field} has its own copy of every {@code stats.facet}. */
  private static final int MAX_FACET_CHARS = 1 << 20;

  private static final int CHARS_PER_FACET = 100;
  private static final String FIELDS = "stats_fields";
  private static final List<String> VALUES = List.of("min", "max", "distinctValues");
  private static final String[] OWN_PARAMETERS =
      Stream.concat(Stream.of("key", "ex", "tag", "v"), StatsChoice.PARAMETERS.stream())
          .toArray(String[]::new);

  /** Those of a search, if it turns statistics on. The request to Solr is left as it is. */
  static List<StatsField> allOf(SearchContext search) {
    List<StatsField> all = new ArrayList<>();
    if (search.parameters().isOn(STATS)) {
      Set<String> fields = new LinkedHashSet<>(search.parameters().all("stats.field"));
      checkFacets(search.parameters(), fields.size());
      fields.forEach(written -> all.add(read("s" + all.size(), written, search)));
    }
    return all;
  }

  private static void checkFacets(Parameters given, int fields) {
    long chars =
        given.names().stream()
            .filter(name -> name.endsWith("stats.facet"))
            .map(given::all)
            .mapToLong(
                list -> list.stream().mapToLong(name -> CHARS_PER_FACET + name.length()).sum())
            .max()
            .orElse(0);
    if (chars * fields > MAX_FACET_CHARS) {
      throw new InvalidSearchException(
          "The search has too many pairs of stats.field and stats.facet. Ask for fewer");
    }
  }

  /** Makes the user's section {@code stats} of Solr's, whose results it changes and keeps. */
  static NamedList<Object> inUserTerms(List<StatsField> fields, NamedList<Object> solr) {
    NamedList<Object> byKey = Sections.child(solr, FIELDS);
    NamedList<Object> byLabel = new SimpleOrderedMap<>();
    for (StatsField field : fields) {
      Object result = byKey.get(field.key);
      if (result != null) {
        field.toUserTerms(Sections.of(result));
        byLabel.add(field.label, result);
      }
    }
    NamedList<Object> stats = new SimpleOrderedMap<>();
    stats.add(FIELDS, byLabel);
    return stats;
  }

  void addTo(SearchContext search) {
    Map<String, String> local = new LinkedHashMap<>(choice.parameters());
    local.put("key", key);
    local.put("tag", String.join(",", tags));
    local.put("ex", String.join(",", excludedTags));
    local.put("v", field.map(ValueField::solrName).orElse(""));
    StringJoiner text = new StringJoiner(" ", field.isPresent() ? "{!" : "{!query ", "}");
    local.forEach(
        (name, value) -> {
          if (!value.isEmpty()) {
            text.add(name + "=" + LuceneSyntax.quote(value));
          }
        });
    if (field.isEmpty()) {
      text.add("v=" + search.queries().reference(query));
    }
    search.request().add("stats.field", text);
    facets.keySet().forEach(name -> search.request().add("f." + key + ".stats.facet", name));
    field.flatMap(choice::warning).ifPresent(search.scope()::warn);
  }

  List<FacetShape> shapes() {
    List<FacetShape> ofRows = new ArrayList<>(List.of(new FacetShape.Statistic(choice.bytes())));
    if (choice.keepsValues()) {
      ofRows.add(
          field.isPresent()
              ? FacetShape.Values.all(field.get().solrName(), FacetShape.COUNT_BYTES, List.of())
              : new FacetShape.PerRow(FacetShape.COUNT_BYTES));
    }
    return Stream.concat(
            ofRows.stream(),
            facets.keySet().stream()
                .map(name -> FacetShape.Values.all(name, FacetShape.COUNT_BYTES, ofRows)))
        .toList();
  }

  private void toUserTerms(NamedList<Object> result) {
    for (int i = 0; i < result.size(); i++) {
      if (field.isPresent() && VALUES.contains(result.getName(i))) {
        result.setVal(i, field.get().shown(result.getVal(i)));
      }
    }
    NamedList<Object> byField = Sections.child(result, "facets");
    for (int i = 0; i < byField.size(); i++) {
      byField.setName(i, facets.get(byField.getName(i)));
      Sections.of(byField.getVal(i)).forEach((value, ofValue) -> toUserTerms(Sections.of(ofValue)));
    }
  }

  private static StatsField read(String key, String written, SearchContext search) {
    QueryScanner text = new QueryScanner(written.strip());
    LocalParameters local = search.queries().localParameters(text);
    String subject = text.restIsBlank() ? local.first("v").orElse("") : text.rest();
    String label = local.first("key").orElse(subject);
    Optional<ValueField> field = field(local, subject.strip(), search.fields());
    Parameters given = search.parameters();
    Optional<Boolean> distinctOfField =
        field.flatMap(own -> given.flag("f." + own.field().name() + ".stats.calcdistinct"));
    StatsChoice choice =
        StatsChoice.of(local, distinctOfField.orElseGet(() -> given.isOn("stats.calcdistinct")));
    field.ifPresent(choice::check);
    String ownFacets = "f." + label + ".stats.facet";
    Map<String, String> facets = new LinkedHashMap<>();
    for (String name : given.all(given.has(ownFacets) ? ownFacets : "stats.facet")) {
      facets.put(facetField(search.fields().declared(name.strip())), name.strip());
    }
    return new StatsField(
        key,
        label,
        field,
        local.without(OWN_PARAMETERS).replaceFirst("}$", " v=") + LuceneSyntax.quote(subject) + "}",
        choice,
        Facet.splitTags(local.first("tag").orElse("")),
        Facet.splitTags(local.first("ex").orElse("")),
        facets);
  }

  /** Empty for a query, and for a function that is more than a field's name. */
  private static Optional<ValueField> field(
      LocalParameters local, String subject, FieldResolver fields) {
    Optional<String> parser = local.first(LocalParameters.TYPE);
    if (parser.isPresent() && !(parser.get().equals("func") && fields.find(subject).isPresent())) {
      return Optional.empty();
    }
    for (LocalParameters.Parameter parameter : local.parameters()) {
      String name = parameter.name();
      if (!name.equals(LocalParameters.TYPE) && !List.of(OWN_PARAMETERS).contains(name)) {
        throw new InvalidSearchException(
            "The local parameter %s of stats.field is unknown.%s"
                .formatted(quote(name), Spelling.hint(name, List.of(OWN_PARAMETERS))));
      }
    }
    IndexField field = fields.declared(subject);
    if (field.kind() == FieldKind.BOOLEAN) {
      throw new InvalidSearchException(
          "Solr has no statistics of a boolean such as %s. Count its values with facet.field, or use {!func}if(%s,1,0)"
              .formatted(quote(subject), subject));
    }
    return Optional.of(ValueField.of(field));
  }

  /** The Solr field whose values name the buckets of {@code stats.facet}. */
  private static String facetField(IndexField field) {
    if (field.multiValued()) {
      throw new InvalidSearchException(
          "stats.facet needs a field with one value in a row, unlike %s. Use facet.pivot={!stats=TAG}%s"
              .formatted(quote(field.name()), field.name()));
    }
    FieldRole role = field.kind() == FieldKind.WORDS ? FieldRole.EXACT : FieldRole.FACET;
    return FieldResolver.require(field, role, "stats.facet").name();
  }
}
