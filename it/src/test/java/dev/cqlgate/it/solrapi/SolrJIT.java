package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.URL;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.apache.solr.client.solrj.SolrClient;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.beans.Field;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.impl.HttpJdkSolrClient;
import org.apache.solr.client.solrj.impl.XMLResponseParser;
import org.apache.solr.client.solrj.request.CoreAdminRequest;
import org.apache.solr.client.solrj.request.json.JsonQueryRequest;
import org.apache.solr.client.solrj.request.json.TermsFacetMap;
import org.apache.solr.client.solrj.response.QueryResponse;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.SolrException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** SolrJ 9's clients, with their default settings. */
class SolrJIT {
  private static final String URL = Backends.plain().gateway().url("/solr").toString();

  @AutoClose private static final TestKeyspace KEYSPACE = TestKeyspace.onSharedGateway();
  private static final String CORE = Teas.createIn(KEYSPACE);

  /** A row as a bean. */
  public static final class Tea {
    @Field public String id = "";
    @Field public String name = "";
    @Field public int price;
    @Field public List<String> tags = List.of();
  }

  static Stream<Named<SolrClient>> clients() {
    return Stream.of(
        Named.of("HTTP/2", new Http2SolrClient.Builder(URL).build()),
        Named.of(
            "HTTP/1.1 and XML",
            new Http2SolrClient.Builder(URL)
                .useHttp1_1(true)
                .withResponseParser(new XMLResponseParser())
                .build()),
        Named.of("the JDK's", new HttpJdkSolrClient.Builder(URL).build()));
  }

  @ParameterizedTest
  @MethodSource("clients")
  void readsEveryPartOfASearch(SolrClient solr) throws Exception {
    SolrQuery query = new SolrQuery("name:mountain").setSort("price", SolrQuery.ORDER.asc);
    query.addFacetField("kind").addNumericRangeFacet("price", 0, 10, 5);
    query.setHighlight(true).addHighlightField("name").setGetFieldStatistics("price");

    QueryResponse found = solr.query(CORE, query, SolrRequest.METHOD.POST);

    assertThat(found.getBeans(Tea.class))
        .extracting(tea -> tea.id + tea.price + tea.tags)
        .containsExactly("a4[loose]", "b9[]");
    assertThat((Date) found.getResults().get(0).get("added"))
        .isEqualTo(Instant.parse("2020-01-02T03:04:05Z"));
    assertThat(found.getFacetField("kind")).hasToString("kind:[black (1), green (1)]");
    assertThat(found.getFacetRanges().get(0).getCounts().size()).isEqualTo(2);
    assertThat(found.getFieldStatsInfo().get("price").getMax()).isEqualTo(9.0);
    assertThat(found.getHighlighting().get("b").get("name"))
        .containsExactly("<em>Mountain</em> jasmine");
    assertThat(
            ask(solr, "/select", "q", "*:*", "group", "true", "group.field", "kind")
                .getGroupResponse()
                .getValues()
                .get(0)
                .getValues())
        .extracting(group -> group.getGroupValue() + group.getResult().getNumFound())
        .containsExactlyInAnyOrder("black2", "green1");
    assertThat(
            new JsonQueryRequest()
                .setQuery("*:*")
                .withFacet("kinds", new TermsFacetMap("kind"))
                .process(solr, CORE)
                .getJsonFacetingResponse()
                .getBucketBasedFacets("kinds")
                .getBuckets())
        .extracting(bucket -> bucket.getVal() + "" + bucket.getCount())
        .containsExactly("black2", "green1");
  }

  @ParameterizedTest
  @MethodSource("clients")
  void readsTheOtherHandlers(SolrClient solr) throws Exception {
    assertThat(solr.ping(CORE).getResponse().get("status")).isEqualTo("OK");
    assertThat(solr.getById(CORE, "b").get("name")).isEqualTo("Mountain jasmine");
    assertThat(ask(solr, "/terms", "terms.fl", "kind").getTermsResponse().getTerms("kind"))
        .extracting(term -> term.getTerm() + term.getFrequency())
        .containsExactly("black2", "green1");
    assertThat(
            ask(solr, "/spell", "q", "name:jasmin")
                .getSpellCheckResponse()
                .getFirstSuggestion("jasmin"))
        .isEqualTo("jasmine");
    assertThat(CoreAdminRequest.getStatus(CORE, solr).getCoreStatus(CORE).get("name"))
        .isEqualTo(CORE);
  }

  @Test
  void readsSuggestionsAndManagesACore() throws Exception {
    try (SolrClient solr = new Http2SolrClient.Builder(URL).build()) {
      assertThat(
              ask(solr, "/suggest", "suggest.q", "morn").getSuggesterResponse().getSuggestedTerms())
          .containsEntry("names", List.of("Morning blend"));
      assertThat(CoreAdminRequest.reloadCore(CORE, solr).getStatus()).isZero();
      assertThatThrownBy(() -> CoreAdminRequest.unloadCore(CORE + "x", true, true, solr))
          .isInstanceOf(SolrException.class)
          .hasMessageContaining("does not exist")
          .hasMessageNotContaining("mime type");
    }
  }

  @ParameterizedTest
  @MethodSource("clients")
  void writesBatchesOfBeans(SolrClient solr) throws Exception {
    List<Tea> teas = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      Tea tea = new Tea();
      tea.id = "new" + i;
      tea.name = "twig ".repeat(100);
      teas.add(tea);
    }

    solr.addBeans(CORE, teas);
    solr.deleteById(CORE, "new0");
    solr.commit(CORE);
    SolrDocumentList added = solr.query(CORE, new SolrQuery("name:twig").setRows(300)).getResults();
    solr.deleteByQuery(CORE, "name:twig");
    solr.commit(CORE);

    assertThat(added).hasSize(299);
    assertThat(solr.query(CORE, new SolrQuery("*:*")).getResults()).hasSize(3);
  }

  @ParameterizedTest
  @MethodSource("clients")
  void showsTheMessageOfAnError(SolrClient solr) {
    assertThatThrownBy(() -> solr.query(CORE, new SolrQuery("colour:red")))
        .isInstanceOfSatisfying(
            SolrException.class, error -> assertThat(error.code()).isEqualTo(400))
        .hasMessageContaining("colour")
        .hasMessageNotContaining("mime type");
    assertThatThrownBy(() -> solr.ping(CORE + "x"))
        .isInstanceOfSatisfying(
            SolrException.class, error -> assertThat(error.code()).isEqualTo(404))
        .hasMessageContaining("CREATE SEARCH INDEX");
  }

  private static QueryResponse ask(
      SolrClient solr, String handler, String name, String value, String... more) throws Exception {
    return solr.query(CORE, new SolrQuery(name, value, more).setRequestHandler(handler));
  }
}
