package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.request.LukeRequest;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.client.solrj.request.schema.SchemaRequest;
import org.apache.solr.client.solrj.response.LukeResponse;
import org.apache.solr.client.solrj.response.QueryResponse;
import org.apache.solr.client.solrj.response.schema.SchemaRepresentation;
import org.apache.solr.common.luke.FieldFlag;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** SolrJ casts each part of these replies to the class that Solr gives it. */
class SchemaClientIT {
  private static Http2SolrClient client;

  @BeforeAll
  static void connect() {
    client = new Http2SolrClient.Builder(Products.core(3).toString()).useHttp1_1(true).build();
  }

  @AfterAll
  static void close() {
    client.close();
  }

  @Test
  void readsTheSchema() throws Exception {
    SchemaRepresentation schema = new SchemaRequest().process(client).getSchemaRepresentation();

    assertThat(schema.getUniqueKey()).isEqualTo("id");
    assertThat(schema.getFields()).extracting(field -> field.get("name")).contains("body", "text");
    assertThat(schema.getCopyFields()).contains(Map.of("source", "name", "dest", "text"));
    assertThat(new SchemaRequest.SchemaVersion().process(client).getSchemaVersion())
        .isEqualTo(1.6f);
    assertThat(new SchemaRequest.Field("tags").process(client).getField())
        .containsEntry("multiValued", true);
    assertThat(new SchemaRequest.Fields().process(client).getFields())
        .isEqualTo(schema.getFields());
    assertThat(new SchemaRequest.DynamicFields().process(client).getDynamicFields()).hasSize(1);
    assertThat(new SchemaRequest.GlobalSimilarity().process(client).getSimilarity())
        .containsKey("class");
    assertThat(new SchemaRequest.FieldTypes().process(client).getFieldTypes())
        .hasSameSizeAs(schema.getFieldTypes());
    assertThat(
            new SchemaRequest.FieldType("words")
                .process(client)
                .getFieldType()
                .getAnalyzer()
                .getFilters())
        .containsExactly(Map.of("class", "solr.LowerCaseFilterFactory"));
  }

  @Test
  void readsLuke() throws Exception {
    LukeRequest request = new LukeRequest();
    request.setFields(List.of("*"));
    request.setNumTerms(2);
    LukeResponse index = request.process(client);
    request.setShowSchema(true);
    LukeResponse schema = request.process(client);

    assertThat(index.getNumDocs()).isEqualTo(Products.COUNT);
    assertThat(index.getFieldInfo("attr_size").getDocs()).isEqualTo(Products.COUNT / 2);
    assertThat(index.getFieldInfo("kind").getDistinct()).isEqualTo(4);
    assertThat(index.getFieldInfo("kind").getTopTerms().size()).isEqualTo(2);
    assertThat(index.getResponse().toString()).doesNotContain("_cg_", "_version_");
    assertThat(schema.getFieldInfo("tags").getFlags()).contains(FieldFlag.MULTI_VALUED);
    assertThat(schema.getFieldTypeInfo("words").isTokenized()).isTrue();
  }

  @Test
  void readsSnippetsTermsAndSimilarRows() throws Exception {
    SolrQuery query = new SolrQuery("id:p004").setHighlight(true).addHighlightField("id");
    query.setTerms(true).addTermsField("kind").setMoreLikeThis(true).setMoreLikeThisFields("body");
    QueryResponse reply = new QueryRequest(query.setMoreLikeThisMinTermFreq(1)).process(client);

    assertThat(reply.getHighlighting())
        .isEqualTo(Map.of("p004", Map.of("id", List.of("<em>p004</em>"))));
    assertThat(reply.getTermsResponse().getTerms("kind")).hasSize(4);
    assertThat(reply.getMoreLikeThis().get("p004")).hasSize(5);
  }
}
