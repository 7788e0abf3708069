package dev.cqlgate.translator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.translator.facet.FacetCost;
import dev.cqlgate.translator.facet.FacetRow;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FacetsTest {
  @Test
  void anOverrideForOneFieldWinsOverTheOptionForAll() {
    Map<String, List<String>> request =
        facet("\"field\":[\"title\",\"price\"],\"limit\":5,\"f.price.limit\":\"2\"")
            .summaryRequest();

    assertThat(request)
        .containsEntry(
            "f." + Dishes.solrName("title", FieldRole.FACET) + ".facet.limit", List.of("5"))
        .containsEntry("f.price.facet.limit", List.of("2"));
  }

  @Test
  void leavesOutTheEmptyBucketsOfValuesThatAreGone() {
    Facets facets = facet("\"field\":\"title\"").facets().orElseThrow();
    Map<String, Object> counts =
        Map.of("facet_fields", Map.of("k0", new TreeMap<>(Map.of("a", 2, "b", 0, "c", 0))));
    List<Facets.Bucket> empty = emptyBuckets(facets, counts);

    assertThat(empty).extracting(Facets.Bucket::term).containsExactly("b", "c");
    assertThat(facets.row(counts, Set.of(empty.get(0))).cells())
        .containsExactly(StandardCharsets.UTF_8.encode("{\"title\":{\"a\":2,\"c\":0}}"));
  }

  @Test
  void namesTheMissingBucketApartFromTheEmptyString() {
    Facets facets = facet("\"field\":\"title\",\"missing\":true").facets().orElseThrow();
    Map<String, Integer> buckets = new LinkedHashMap<>(Map.of("", 0));
    buckets.put(null, 3);
    Map<String, Object> counts = Map.of("facet_fields", Map.of("k0", buckets));

    assertThat(facets.row(counts, Set.of()).cells())
        .containsExactly(StandardCharsets.UTF_8.encode("{\"title\":{\"\":0,\"null\":3}}"));
    assertThat(facets.row(counts, Set.copyOf(emptyBuckets(facets, counts))).cells())
        .containsExactly(StandardCharsets.UTF_8.encode("{\"title\":{\"\":3}}"));
  }

  @Test
  void leavesOutSmallRangesItselfSinceShardsWouldLoseCounts() {
    SolrSearch search =
        facet(
            "\"range\":\"price\",\"range.start\":0,\"range.end\":2,\"range.gap\":1,\"mincount\":2");
    Map<String, Object> ranges = Map.of("k0", Map.of("counts", Map.of("0", 1, "1", 2)));

    assertThat(search.summaryRequest().get("facet.range").get(0)).contains("mincount=\"0\"");
    assertThat(search.facets().orElseThrow().row(Map.of("facet_ranges", ranges), Set.of()).cells())
        .containsExactly(StandardCharsets.UTF_8.encode("{\"price\":{\"counts\":{\"1\":2}}}"));
  }

  @Test
  void refusesAFieldWithMoreBucketsThanFitInMemory() {
    Facets facets = facet("\"field\":\"price\",\"limit\":-1").facets().orElseThrow();
    Map<Integer, Integer> buckets =
        IntStream.rangeClosed(0, 100_000)
            .boxed()
            .collect(Collectors.toMap(price -> price, price -> 1));

    assertThatThrownBy(
            () -> facets.row(Map.of("facet_fields", Map.of("k0", buckets)), Set.of()).length())
        .hasMessageContainingAll("price", "offset");
  }

  @Test
  void selectJsonHoldsEveryKindInOneCell() {
    Facets facets =
        Dishes.select(
                "SELECT JSON * FROM dishes WHERE solr_query = '{\"facet\":{\"query\":\"price:1\",\"field\":\"title\"}}'")
            .facets()
            .orElseThrow();
    FacetRow row =
        facets.row(
            Map.of(
                "facet_queries", Map.of("k0", 1), "facet_fields", Map.of("k1", Map.of("é🍜", 2))),
            Set.of());

    ByteBuffer expected =
        StandardCharsets.UTF_8.encode(
            "{\"facet_queries\": {\"price:1\":1}, \"facet_fields\": {\"title\":{\"é🍜\":2}}}");
    assertThat(row.cells()).containsExactly(expected);
    assertThat(row.length()).isEqualTo(expected.remaining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
        "field":["title","price"]                         => true  => 200
        "pivot":"title,price"                             => true  => 3100
        "field":"price","limit":-1                        => false => 3001
        "pivot":"title,price","limit":-1                  => false => 6000
        "pivot":"title,price","limit":-1,"pivot.mincount":0 => false => 9009002
        "pivot":"title,price,added"                       => false => 6100
        """)
  void estimatesTheBucketsOf3000RowsWhoseValuesAllDiffer(
      String members, boolean small, long buckets) {
    FacetCost cost = facet(members).facets().orElseThrow().cost();
    FacetCost.Statistics rows =
        new FacetCost.Statistics(
            3000,
            cost.fields().stream()
                .collect(
                    Collectors.toMap(
                        field -> field, field -> new FacetCost.FieldStatistics(3000, 3000))));

    assertThat(cost.declared().isSmall()).isEqualTo(small);
    assertThat(cost.estimate(rows, rows).buckets()).isEqualTo(buckets);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          "limit":1                                                      => asks for no facet
          "field":"titl"                                                 => Did you mean title?
          "field":"title","f.title.limt":1                               => Did you mean "f.title.limit"?
          "field":"title","limit":"many"                                 => whole number
          "field":"title","sort":"desc"                                  => "count" or "index"
          "field":{"name":"title"}                                       => cannot be an object
          "range":"title"                                                => numbers or dates
          "range":"price","range.start":0,"range.end":9                  => needs "range.gap"
          "range":"price","range.start":0,"range.end":1e9,"range.gap":1  => wider
          "range":"added","range.start":"2000-01-01","range.end":"NOW","range.gap":"+1MINUTE" => wider
          "interval":"price"                                             => needs "interval.set"
          "interval":"price","interval.set":"0-9"                        => an interval such as
          """)
  void namesTheMistake(String members, String words) {
    assertThatThrownBy(() -> facet(members))
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContaining(words);
  }

  private static List<Facets.Bucket> emptyBuckets(Facets facets, Map<?, ?> counts) {
    List<Facets.Bucket> empty = new ArrayList<>();
    facets.forEachEmptyBucket(counts, empty::add);
    return empty;
  }

  private static SolrSearch facet(String members) {
    return Dishes.query("{\"facet\":{" + members + "}}");
  }
}
