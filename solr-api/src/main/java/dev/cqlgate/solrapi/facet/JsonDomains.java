package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.QueryDsl;
import dev.cqlgate.solrapi.request.SolrJson;
import dev.cqlgate.types.DocumentFields;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rewrites the domains of a search's JSON facets: the rows that each of them counts. */
final class JsonDomains {
  private static final String EXCLUDE_TAGS = "excludeTags";
  private static final List<String> TO_OTHER_DOCUMENTS =
      List.of("join", "graph", "blockParent", "blockChildren");

  private final SearchContext search;
  private final Set<String> excludedTags = new HashSet<>();

  JsonDomains(SearchContext search) {
    this.search = search;
  }

  /** The tags of the filters that any domain so far leaves out. */
  Set<String> excludedTags() {
    return excludedTags;
  }

  /** Whether a rewritten domain can have any rows of the index. */
  static boolean replacesHits(Map<String, Object> domain) {
    return domain.containsKey("query");
  }

  /** A facet's domain for Solr; empty if it has the rows of its parent. */
  Map<String, Object> of(JsonOptions facet) {
    JsonOptions given =
        facet.object("domain").orElseGet(() -> new JsonOptions(facet.path(), Map.of()));
    for (String name : given.names()) {
      if (TO_OTHER_DOCUMENTS.contains(name)) {
        throw given.error(
            "cannot have %s: a facet counts rows, and Solr would follow it within each shard only. Use a query or a filter"
                .formatted(quote(name)));
      }
    }
    Map<String, Object> domain = new LinkedHashMap<>();
    Optional<List<String>> outerTags = facet.texts(EXCLUDE_TAGS);
    Optional<List<String>> tags = given.texts(EXCLUDE_TAGS).or(() -> outerTags);
    tags.ifPresent(list -> domain.put(EXCLUDE_TAGS, list));
    if (tags.isPresent()) {
      excludedTags.addAll(tags.get());
      search.lookBeyondHits();
    }
    List<String> filters = queries(given, "filter");
    List<String> queries = queries(given, "query");
    if (given.names().contains("query")) {
      if (queries.isEmpty() || tags.isPresent()) {
        throw given.error("can have a query only if that is not empty, and without excludeTags");
      }
      domain.put("query", queries);
      filters.add(DocumentFields.LIVE_FILTER);
      search.lookBeyondConditions();
    }
    given.requireKnown();
    if (!filters.isEmpty()) {
      domain.put("filter", filters);
    }
    return domain;
  }

  private List<String> queries(JsonOptions domain, String name) {
    List<String> rewritten = new ArrayList<>();
    for (Object item : domain.value(name).map(SolrJson::items).orElse(List.of())) {
      texts(item).forEach(text -> rewritten.add(search.queries().query(text)));
    }
    return rewritten;
  }

  /** An item <code>{param: name}</code> stands for all values of that parameter, or for none. */
  private List<String> texts(@Nullable Object item) {
    if (item instanceof Map<?, ?> object
        && object.size() == 1
        && object.get("param") instanceof String name) {
      return search.parameters().has(name)
          ? search.queries().userParameters().referredTo(name)
          : List.of();
    }
    return List.of(QueryDsl.toQuery(item));
  }
}
