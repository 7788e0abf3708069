package dev.cqlgate.solrapi.facet;

import dev.cqlgate.translator.facet.FacetShape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A member of {@code json.facet}, checked and in Solr's terms. */
sealed interface JsonFacet {
  /** What the user calls it. */
  String label();

  /** Its JSON for Solr. */
  Object request();

  List<FacetShape> shapes();

  /**
   * A facet.
   *
   * @param termsOf the Solr field whose values are its buckets
   */
  record Buckets(
      String label,
      Object request,
      List<FacetShape> shapes,
      Optional<String> termsOf,
      Members members)
      implements JsonFacet {}

  /**
   * An aggregation.
   *
   * @param valueOf the field that its result is a value of
   * @param state what Solr holds for a bucket while it aggregates, if that is more than a number
   */
  record Aggregation(
      String label,
      Object request,
      List<FacetShape> shapes,
      Optional<ValueField> valueOf,
      Optional<FacetShape> state)
      implements JsonFacet {}

  /**
   * What is computed for each bucket of a facet, or for all hits.
   *
   * @param byKey by the names that Solr knows them by, which no other member of a bucket has
   */
  record Members(Map<String, JsonFacet> byKey, boolean processEmpty) {
    static final Members NONE = new Members(Map.of(), false);

    Map<String, Object> request() {
      Map<String, Object> request = new LinkedHashMap<>();
      byKey.forEach((key, member) -> request.put(key, member.request()));
      if (processEmpty) {
        request.put("processEmpty", true);
      }
      return request;
    }

    List<FacetShape> shapes() {
      return byKey.values().stream().flatMap(member -> member.shapes().stream()).toList();
    }

    /** The {@link Aggregation#state} of those aggregations whose keys pass a test. */
    List<FacetShape> states(Predicate<String> keys) {
      return byKey.entrySet().stream()
          .filter(member -> keys.test(member.getKey()))
          .flatMap(
              member ->
                  member.getValue() instanceof Aggregation aggregation
                      ? aggregation.state().stream()
                      : Stream.empty())
          .toList();
    }

    Optional<String> keyOfAggregation(String label) {
      return byKey.entrySet().stream()
          .filter(member -> member.getValue() instanceof Aggregation)
          .filter(member -> member.getValue().label().equals(label))
          .map(Map.Entry::getKey)
          .findFirst();
    }
  }
}
