package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.solrapi.FakeScope.column;
import static dev.cqlgate.solrapi.FakeScope.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.solrapi.FakeScope;
import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.facet.FacetCost;
import dev.cqlgate.translator.facet.StatisticsRequest;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SummariesTest {
  private static final List<Component> COMPONENTS =
      List.of(new FacetComponent(), new JsonFacetComponent(), new StatsComponent());
  private static final String RANGE = "facet.range=price&facet.range.start=0&facet.range.gap=1&";

  private final FakeScope scope =
      new FakeScope(
          FakeScope.table(
                  key("id", DataTypes.INT),
                  column("kind", DataTypes.TEXT),
                  column("tags", DataTypes.setOf(DataTypes.UUID)),
                  column("price", DataTypes.DOUBLE),
                  column("amount", DataTypes.DECIMAL),
                  column("added", DataTypes.TIMESTAMP),
                  column("secret", DataTypes.INT))
              .withMasked(Set.of("secret")));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "facet.field=secret",
        "facet.pivot=kind,secret",
        "facet.query=secret:1",
        "facet.interval=secret&facet.interval.set=[0,1]",
        "stats.field=secret",
        "stats.field={!func}sum(secret,1)",
        "stats.field=price&stats.facet=secret",
        "json.facet={a:{terms:secret}}",
        "json.facet={a:{type:range,field:secret,ranges:[{to:1}]}}",
        "json.facet={a:{type:terms,field:kind,facet:{b:'max(secret)'}}}",
        "json.facet={a:'unique(secret)'}",
        "json.facet={a:'percentile(abs(secret),50)'}",
        "json.facet={a:'relatedness($f,$f)'}&f=secret:1",
        "json.facet={a:{type:terms,field:kind,domain:{filter:{param:f}}}}&f=secret:1"
      })
  void everyUseOfAMaskedColumnIsNoticed(String request) {
    assertThat(plan(request).search.maskedColumns()).containsExactly("secret");
  }

  @Test
  void anOptionForAMaskedColumnIsNoUseOfIt() {
    assertThat(plan("facet.field=kind&f.secret.facet.limit=1").search.maskedColumns()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          facet.field=_cg_id                                 => undefined field
          facet.field=kind&facet.limit=many                  => 'facet.limit' must be a whole number
          facet.field=kind&f.knd.facet.limit=1               => Did you mean kind?
          facet.field={!fpt=1}kind                           => local parameter 'fpt'
          facet.field={!terms=$none}kind                     => no such parameter
          facet.field=amount&facet.exists=true               => facet.exists cannot be used with 'amount'
          facet.range=amount                                 => Use facet.interval
          facet.range=price&facet.range.end=1                => needs facet.range.start
          facet.interval=price                               => needs facet.interval.set
          facet.heatmap=price                                => spatial field
          stats.field=_version_                              => undefined field
          stats.field={!meen=true}price                      => Did you mean mean?
          stats.field={!percentiles=101}price                => from 0 to 100
          stats.field={!cardinality=true hllLog2m=30}price   => from 4 to 20
          stats.field={!sum=true}amount                      => sum cannot be computed for 'amount'
          stats.field=price&stats.facet=tags                 => one value in a row
          stats.field=price&f.prce.stats.facet=kind          => Did you mean price?
          json.facet=[1]                                     => must be an object
          json.facet={a:{terms:_cg_id}}                      => undefined field
          json.facet={a:{field:kind,limit:1}}                => 'json.facet.a' needs 'type'
          json.facet={a:{type:terms,field:kind,limt:1}}      => Did you mean limit?
          json.facet={a:{type:terms,field:kind,limit:'1'}}   => 'limit' to be a whole number
          json.facet={a:{type:terms,field:kind,sort:b}}      => the name of an aggregation
          json.facet={a:{type:tree,field:kind}}              => unknown type 'tree'
          json.facet={a:{query:{domain:{join:{from:id}}}}}   => cannot have 'join'
          json.facet={a:{query:{domain:{query:[]}}}}         => not empty
          json.facet={a:{range:{field:price,start:0,end:1}}} => needs 'gap'
          json.facet={a:'uniqueBlock(_root_)'}               => no aggregation
          json.facet={a:'avg(kind)'}                         => avg cannot be computed for 'kind'
          json.facet={a:'sum(price),sum(_cg_token)'}         => Cannot parse
          json.facet={a:'percentile(price)'}                 => needs a percentage
          """)
  void namesTheMistake(String request, String words) {
    assertThatThrownBy(() -> plan(request))
        .isInstanceOf(InvalidSearchException.class)
        .hasMessageContaining(words);
  }

  @ParameterizedTest
  @CsvSource({
    "price, 0, 1e9, 1, wider",
    "price, 0, NaN, 1, three numbers",
    "price, '0,USD', '900000,USD', '1,USD', wider",
    "added, NOW/YEAR-1HOUR, NOW, +1MILLI, wider",
    "added, 2001-01-01, 2003-01-01, +1YEAR-365DAYS+1MILLI, wider",
    "added, 2001-01-01, 2003-01-01, 1DAY, %2B"
  })
  void refusesRangesThatSolrWouldMakeWithoutEnd(
      String field, String start, String end, String gap, String words) {
    String request = "facet.range=%s&facet.range.start=%s&facet.range.end=%s&facet.range.gap=%s";

    assertThatThrownBy(() -> plan(request.formatted(field, start, end, gap)))
        .hasMessageContaining(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          stats.field={!percentiles=50}price                                      => true  => 0
          stats.field={!countDistinct=true}price                                  => false => 3000
          stats.field={!func distinctValues=true}abs(price)                       => false => 3000
          stats.field=price&stats.facet=kind                                      => false => 3000
          json.facet={a:{terms:{field:kind,facet:{b:{terms:id},c:'unique(id)'}}}} => true  => 110
          json.facet={a:{terms:{field:kind,limit:-1,facet:{b:{terms:{field:id,mincount:0}}}}}} => false => 33000
          json.facet={a:{terms:{field:id,sort:b,facet:{b:'unique(kind)'}}}}       => false => 3010
          facet.pivot={!range=r}id&facet.range={!tag=r}price&facet.range.start=0&facet.range.end=1000&facet.range.gap=1 => false => 101100
          """)
  void estimatesTheBucketsOf3000RowsWhoseValuesAllDiffer(
      String request, boolean small, long buckets) {
    plan(request).parts.forEach(part -> part.prepare().join());

    FacetCost.Statistics rows =
        new FacetCost.Statistics(
            3000,
            scope.admitted.stream()
                .flatMap(cost -> cost.fields().stream())
                .distinct()
                .collect(
                    Collectors.toMap(
                        field -> field, field -> new FacetCost.FieldStatistics(3000, 3000))));
    assertThat(scope.admitted.stream().allMatch(cost -> cost.declared().isSmall()))
        .isEqualTo(small);
    assertThat(scope.admitted.stream().mapToLong(cost -> cost.estimate(rows, rows).buckets()).sum())
        .isEqualTo(buckets);
  }

  @Test
  void theRequestForStatisticsRunsNoOtherPartOfTheSearch() {
    SolrParameters search =
        plan(RANGE + "facet.range.end=9&stats.field=price&json.facet={a:'sum(price)'}")
            .search
            .request()
            .add("hl", true)
            .add("group", true)
            .add("cursorMark", "*")
            .add("rows", 10);

    SolrParameters request =
        new StatisticsRequest(new FacetCost(List.of(), Set.of())).ofHits(search);

    assertThat(request.asMap())
        .containsKeys("q", "fq")
        .containsEntry("rows", List.of("0"))
        .doesNotContainKeys("facet", "stats", "hl", "group", "cursorMark");
    assertThat(request.get("json.facet")).singleElement().asString().doesNotContain("sum");
  }

  @Test
  void onlyAFacetThatShardsWouldMergeDifferentlyNeedsAFurtherRequest() {
    Planned planned =
        plan(
            "facet.field={!facet.prefix=a}kind&facet.field={!facet.prefix=b}kind"
                + "&facet.field={!facet.limit=2}kind");
    NamedList<Object> solr = new NamedList<>(Map.of("facet_counts", new NamedList<>()));

    planned.parts.get(0).write(solr, new NamedList<>()).join();

    assertThat(planned.search.request().get("facet.field")).hasSize(2);
    assertThat(scope.sent).hasSize(1);
    assertThat(scope.last("facet.field")).singleElement().asString().doesNotContain("limit");
  }

  @Test
  void decimalsComeBackFromTheirOrderedForm() {
    ValueField field = ValueField.of(scope.index().schema().field("amount").orElseThrow());
    Random random = new Random(1);

    for (int i = 0; i < 1_000; i++) {
      BigDecimal number =
          BigDecimal.valueOf(random.nextInt(4_001) - 2_000, random.nextInt(400) - 200);
      Object shown = field.shown(field.solr().term(number.toString()).orElseThrow());
      assertThat(new BigDecimal(String.valueOf(shown))).isEqualByComparingTo(number);
    }
  }

  private record Planned(SearchContext search, List<ReplyPart> parts) {}

  private Planned plan(String request) {
    String[] namesAndValues =
        Stream.of(("facet=true&stats=true&" + request).split("&", -1))
            .flatMap(pair -> Stream.of(pair.split("=", 2)))
            .toArray(String[]::new);
    SearchContext search = new SearchContext(Parameters.of(namesAndValues), scope, 32);
    search.request().add("q", "*:*");
    return new Planned(
        search, COMPONENTS.stream().flatMap(each -> each.plan(search).stream()).toList());
  }
}
