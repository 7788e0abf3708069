package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.solr.client.solrj.SolrClient;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.client.solrj.request.json.JsonQueryRequest;
import org.apache.solr.client.solrj.request.json.TermsFacetMap;
import org.apache.solr.client.solrj.response.GroupCommand;
import org.apache.solr.client.solrj.response.QueryResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SolrJ casts each part of a reply, so it must have the classes that Solr's has. */
class SelectClientIT {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void sendsAJsonRequest(int shards) throws Exception {
    JsonQueryRequest request =
        new JsonQueryRequest()
            .setQuery(Map.of("edismax", Map.of("query", "green", "qf", "name body")))
            .withFilter(Map.of("#on", "active:true"))
            .returnFields("id")
            .setSort("id desc")
            .setOffset(1)
            .setLimit(3)
            .withParam("q.op", "AND")
            .withFacet("kinds", new TermsFacetMap("kind"));

    assertAsSolr(
        shards,
        request,
        reply ->
            List.of(
                reply.getResults().toString(),
                reply.getJsonFacetingResponse().getBucketBasedFacets("kinds").getBuckets().size()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void readsGroups(int shards) throws Exception {
    SolrQuery query = new SolrQuery("q", "*:*", "sort", "id asc", "fl", "id", "group", "true");
    query
        .set("group.field", "brand", "stock")
        .set("group.query", "kind:green")
        .set("group.ngroups", true);

    assertAsSolr(
        shards,
        new QueryRequest(query),
        reply ->
            reply.getGroupResponse().getValues().stream().map(SelectClientIT::describe).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void readsExpandedGroupsAndExplanations(int shards) throws Exception {
    SolrQuery query =
        new SolrQuery("q", "name:green", "sort", "id asc", "fl", "id", "expand", "true");
    query.setShowDebugInfo(true);
    query.set("fq", "{!collapse field=kind sort='id asc'}").set("expand.sort", "id asc");

    assertAsSolr(
        shards,
        new QueryRequest(query),
        reply ->
            List.of(
                new TreeMap<>(reply.getExpandedResults()).toString(),
                reply.getExplainMap().keySet(),
                reply.getDebugMap().get("parsedquery")));
  }

  private static List<Object> describe(GroupCommand command) {
    return Arrays.asList(
        command.getName(),
        command.getMatches(),
        command.getNGroups(),
        command.getValues().stream()
            .map(group -> group.getGroupValue() + " " + group.getResult())
            .toList());
  }

  private static void assertAsSolr(
      int shards, SolrRequest<QueryResponse> request, Function<QueryResponse, Object> part)
      throws Exception {
    assertThat(part.apply(send(request, Products.core(shards))))
        .isEqualTo(part.apply(send(request, Products.plain())));
  }

  private static QueryResponse send(SolrRequest<QueryResponse> request, URI core) throws Exception {
    try (SolrClient solr = new Http2SolrClient.Builder(core.toString()).useHttp1_1(true).build()) {
      return request.process(solr);
    }
  }
}
