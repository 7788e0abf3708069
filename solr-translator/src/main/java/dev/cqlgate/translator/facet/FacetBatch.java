package dev.cqlgate.translator.facet;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The classic facets of one request to Solr. Not thread-safe.
 *
 * <p>Solr merges the shards' counts by a field's parameters, and never by a facet's local ones. So
 * the facets of one request must agree on each field's limit, order and the like.
 */
public final class FacetBatch {
  /** Solr lifts these while it refines a pivot, but only where they are set for all fields. */
  private static final Set<String> LIFTED_IN_REFINEMENT = Set.of("pivot.mincount", "offset");

  private final Set<Facet> facets = new LinkedHashSet<>();
  private final Map<String, Map<String, String>> mergingByField = new LinkedHashMap<>();

  public List<Facet> facets() {
    return List.copyOf(facets);
  }

  /** Whether a facet agrees with those added so far. */
  public boolean fits(Facet facet) {
    return !facet.kind().listsValues()
        || facet.fields().stream()
            .allMatch(field -> merging(field).equals(shared(field, merging(field))));
  }

  /**
   * Adds a facet, unless it is there. If it does not fit, its own options hold on one shard only.
   */
  public void add(Facet facet) {
    facets.add(facet);
    if (facet.kind().listsValues()) {
      facet.fields().forEach(field -> mergingByField.putIfAbsent(field.solrName(), merging(field)));
    }
  }

  public void addTo(SolrParameters request) {
    request.add("facet", true);
    mergingByField.forEach(
        (field, options) -> options.forEach((option, value) -> set(field, option, value, request)));
    for (Facet facet : facets) {
      String text = write(facet, request);
      request.add(facet.kind().inSolr().parameter(), text);
      if (facet.kind() == FacetKind.FIELD && facet.fields().get(0).text("exists").equals("true")) {
        // When it merges shards, Solr looks this option up by the facet's whole text.
        request.add(ofField(text, "exists"), true);
      }
    }
  }

  private void set(String field, String option, String value, SolrParameters request) {
    // The default order depends on the limit.
    if (value.equals(FacetOptions.DEFAULTS.get(option)) && !option.equals("sort")) {
      return;
    }
    boolean forAll =
        LIFTED_IN_REFINEMENT.contains(option)
            && mergingByField.values().stream().allMatch(other -> value.equals(other.get(option)));
    request.addOnce(forAll ? FacetOptions.PREFIX + option : ofField(field, option), List.of(value));
  }

  private String write(Facet facet, SolrParameters request) {
    boolean isQuery = facet.kind() == FacetKind.QUERY;
    StringBuilder text = new StringBuilder(isQuery ? "{!query" : "{!");
    append("key", facet.key(), text);
    facet.local().forEach((name, value) -> append(name, value, text));
    for (Facet.Field field : facet.fields()) {
      localOptions(facet.kind(), field)
          .forEach(
              (option, values) -> {
                String name = localName(facet, field, option);
                if (name.isEmpty()) {
                  // Solr looks up a heatmap's options by its key, and all others by their field.
                  boolean byKey = facet.kind() == FacetKind.HEATMAP;
                  request.addOnce(ofField(byKey ? facet.key() : field.solrName(), option), values);
                } else {
                  values.forEach(value -> append(name, value, text));
                }
              });
    }
    return text + (isQuery ? " v=" + facet.subject() + "}" : "}" + facet.subject());
  }

  /** The options that the request does not give to the field already. */
  private Map<String, List<String>> localOptions(FacetKind kind, Facet.Field field) {
    Map<String, List<String>> options = new TreeMap<>(field.options());
    options.keySet().removeAll(FacetOptions.DEFAULTS.keySet());
    if (kind.listsValues()) {
      Map<String, String> shared = shared(field, Map.of());
      merging(field)
          .forEach(
              (option, value) -> {
                if (!value.equals(shared.get(option))) {
                  options.put(option, List.of(value));
                }
              });
    } else if (kind.inSolr() == FacetKind.RANGE) {
      options.put("mincount", List.of("0"));
    }
    return options;
  }

  /** Empty where the option cannot be local. The name of a dynamic field may hold any character. */
  private static String localName(Facet facet, Facet.Field field, String option) {
    if (facet.kind() == FacetKind.HEATMAP) {
      return "";
    }
    if (FieldNames.isPlain(field.solrName())) {
      return ofField(field.solrName(), option);
    }
    return facet.fields().size() == 1 ? FacetOptions.PREFIX + option : "";
  }

  private Map<String, String> shared(Facet.Field field, Map<String, String> otherwise) {
    return mergingByField.getOrDefault(field.solrName(), otherwise);
  }

  private static Map<String, String> merging(Facet.Field field) {
    Map<String, String> options = new TreeMap<>();
    FacetOptions.DEFAULTS.keySet().forEach(option -> options.put(option, field.text(option)));
    return options;
  }

  private static String ofField(String field, String option) {
    return "f." + field + "." + FacetOptions.PREFIX + option;
  }

  private static void append(String name, String value, StringBuilder text) {
    text.append(' ').append(name).append('=').append(LuceneSyntax.quote(value));
  }
}
