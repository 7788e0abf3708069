package dev.cqlgate.clients.solrj;

import java.io.IOException;
import org.apache.solr.client.solrj.SolrClient;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.SolrResponse;
import org.apache.solr.client.solrj.SolrServerException;
import org.apache.solr.client.solrj.impl.HttpSolrClient;
import org.apache.solr.client.solrj.request.CoreAdminRequest;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.client.solrj.request.SolrPing;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.client.solrj.request.json.JsonQueryRequest;
import org.apache.solr.client.solrj.request.json.TermsFacetMap;
import org.apache.solr.client.solrj.response.QueryResponse;
import org.apache.solr.common.SolrException;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.params.CoreAdminParams;

/** SolrJ 8's part of the client matrix. Arguments: Solr's URL, core, role, password. */
@SuppressWarnings("NullAway") // A part that a reply lacks must fail the tour.
public record SolrTour(SolrClient client, String core, String role, String password) {
  public static void main(String[] arguments) throws IOException, SolrServerException {
    try (SolrClient client = new HttpSolrClient.Builder(arguments[0]).build()) {
      SolrTour tour = new SolrTour(client, arguments[1], arguments[2], arguments[3]);
      tour.search();
      tour.write();
      tour.manage();
      tour.fail();
      new SolrTour(client, arguments[1], arguments[2], "wrong").fail();
    }
  }

  private void search() throws IOException, SolrServerException {
    SolrQuery query = new SolrQuery("name:mountain").setSort("price", SolrQuery.ORDER.asc);
    query.addFacetField("kind").setHighlight(true).addHighlightField("name");
    query.setGetFieldStatistics("price");
    QueryResponse found = send(new QueryRequest(query, SolrRequest.METHOD.POST));
    print("found", found.getResults().stream().map(hit -> hit.get("id")).toList());
    print("facet", found.getFacetField("kind").getValues().get(0).getName());
    print("max", found.getFieldStatsInfo().get("price").getMax());
    print("highlight", found.getHighlighting().get("b").get("name").get(0));
    print(
        "groups",
        ask("/select", "q", "*:*", "group", "true", "group.field", "kind")
            .getGroupResponse()
            .getValues()
            .get(0)
            .getValues()
            .size());
    print(
        "spelling",
        ask("/spell", "q", "name:jasmin").getSpellCheckResponse().getFirstSuggestion("jasmin"));
    print(
        "suggestion",
        ask("/suggest", "suggest.q", "morn")
            .getSuggesterResponse()
            .getSuggestedTerms()
            .get("names")
            .get(0));
    print(
        "term",
        ask("/terms", "terms.fl", "kind").getTermsResponse().getTerms("kind").get(0).getTerm());
    JsonQueryRequest json =
        new JsonQueryRequest().setQuery("*:*").withFacet("kinds", new TermsFacetMap("kind"));
    print(
        "buckets",
        send(json).getJsonFacetingResponse().getBucketBasedFacets("kinds").getBuckets().size());
  }

  private void write() throws IOException, SolrServerException {
    send(committing().add(new SolrInputDocument("id", "d", "name", "Roasted twig")));
    print("added", ask("/get", "ids", "d").getResults().get(0).get("name"));
    send(committing().deleteById("d"));
    print("left", ask("/select", "q", "*:*").getResults().getNumFound());
  }

  private void manage() throws IOException, SolrServerException {
    print("ping", send(new SolrPing()).getResponse().get("status"));
    CoreAdminRequest status = new CoreAdminRequest();
    status.setAction(CoreAdminParams.CoreAdminAction.STATUS);
    status.setCoreName(core);
    status.setBasicAuthCredentials(role, password);
    print("core", status.process(client).getCoreStatus(core).get("name"));
  }

  private void fail() throws IOException, SolrServerException {
    try {
      ask("/select", "q", "colour:red");
    } catch (SolrException e) {
      print("error " + e.code(), String.valueOf(e.getMessage()));
    }
  }

  private static UpdateRequest committing() {
    UpdateRequest update = new UpdateRequest();
    update.setAction(UpdateRequest.ACTION.COMMIT, true, true);
    return update;
  }

  private QueryResponse ask(String handler, String name, String value, String... more)
      throws IOException, SolrServerException {
    return send(new QueryRequest(new SolrQuery(name, value, more).setRequestHandler(handler)));
  }

  private <T extends SolrResponse> T send(SolrRequest<T> request)
      throws IOException, SolrServerException {
    request.setBasicAuthCredentials(role, password);
    return request.process(client, core);
  }

  private static void print(String what, Object value) {
    System.out.println(what + ": " + value);
  }
}
