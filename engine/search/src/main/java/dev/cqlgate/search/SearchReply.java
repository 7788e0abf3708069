package dev.cqlgate.search;

import dev.cqlgate.translator.select.Hit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;

/** Reads the parts of Solr's reply to a search. A partial reply may lack any of them. */
record SearchReply(NamedList<Object> content) {
  /** A partial reply that holds nothing. */
  static SearchReply emptyPartial() {
    return new SearchReply(
        new NamedList<>(Map.of("responseHeader", new NamedList<>(Map.of("partialResults", true)))));
  }

  boolean partial() {
    return content.get("responseHeader") instanceof NamedList<?> header
        && header.get("partialResults") != null;
  }

  long total() {
    return documents().getNumFound();
  }

  /** The cursor after the last hit. */
  Optional<String> cursor() {
    return Optional.ofNullable((String) content.get("nextCursorMark"));
  }

  List<Hit> hits() {
    Map<?, ?> highlights = new HashMap<>(section("highlighting"));
    List<Hit> hits = new ArrayList<>();
    for (SolrDocument document : documents()) {
      hits.add(
          Hit.of(
              document,
              highlights.get(Hit.idOf(document)) instanceof Map<?, ?> marked
                  ? firstOfEach(marked)
                  : Map.of()));
    }
    return hits;
  }

  /** As maps, lists and JSON's scalars. */
  Map<?, ?> facetCounts() {
    return section("facet_counts");
  }

  /** Likewise, the JSON facets. */
  Map<?, ?> jsonFacets() {
    return section("facets");
  }

  /** The time that Solr spent. */
  Duration took() {
    return Duration.ofMillis(
        section("responseHeader").get("QTime") instanceof Number millis ? millis.longValue() : 0);
  }

  private SolrDocumentList documents() {
    return content.get("response") instanceof SolrDocumentList found
        ? found
        : new SolrDocumentList();
  }

  private Map<?, ?> section(String name) {
    return NamedListView.of(content.get(name)) instanceof Map<?, ?> section ? section : Map.of();
  }

  private static Map<String, String> firstOfEach(Map<?, ?> snippets) {
    Map<String, String> first = new HashMap<>();
    snippets.forEach(
        (field, texts) -> {
          if (texts instanceof List<?> list && !list.isEmpty()) {
            first.put(field.toString(), list.get(0).toString());
          }
        });
    return first;
  }
}
