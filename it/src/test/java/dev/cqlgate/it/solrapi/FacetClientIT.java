package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.response.FacetField;
import org.apache.solr.client.solrj.response.PivotField;
import org.apache.solr.client.solrj.response.QueryResponse;
import org.apache.solr.client.solrj.response.json.BucketJsonFacet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SolrJ casts each part of a facet or a statistic to the class that Solr gives it. */
class FacetClientIT {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void solrjReadsEveryKind(int shards) throws Exception {
    SolrQuery query = new SolrQuery("*:*").setRows(0);
    query.addFacetField("{!key=sorts terms=green,none}kind");
    query.addFacetQuery("{!tag=t key=all}*:*");
    query.addNumericRangeFacet("stock", 0, 12, 12);
    query.addIntervalFacets("price", new String[] {"[0,*]"});
    query.addFacetPivotField("{!stats=t query=t}active");
    query.addGetFieldStatistics("{!tag=t key=left max=true percentiles=100}stock");
    query.set("json.facet", "{on:{terms:{field:active,facet:{most:'max(stock)'}}}}");

    QueryResponse reply;
    try (Http2SolrClient client =
        new Http2SolrClient.Builder(Products.core(shards).toString()).useHttp1_1(true).build()) {
      reply = client.query(query);
    }

    assertThat(reply.getFacetField("sorts").getValues())
        .extracting(FacetField.Count::getName)
        .containsExactly("green", "none");
    assertThat(reply.getFacetQuery()).containsEntry("all", Products.COUNT);
    assertThat(reply.getFacetRanges().get(0).getName()).isEqualTo("stock");
    assertThat(reply.getIntervalFacets().get(0).getIntervals().get(0).getCount())
        .isEqualTo(Products.COUNT);
    PivotField active = reply.getFacetPivot().get("active").get(0);
    assertThat(active.getValue()).isEqualTo(true);
    assertThat(active.getFacetQuery()).containsEntry("all", active.getCount());
    assertThat(active.getFieldStatsInfo().get("left").getMax()).isEqualTo(11.0);
    assertThat(reply.getFieldStatsInfo().get("left").getPercentiles()).containsEntry(100.0, 11.0);
    BucketJsonFacet first =
        reply.getJsonFacetingResponse().getBucketBasedFacets("on").getBuckets().get(0);
    assertThat(first.getCount()).isEqualTo(active.getCount());
    assertThat(first.getStatValue("most")).isEqualTo(11L);
  }
}
