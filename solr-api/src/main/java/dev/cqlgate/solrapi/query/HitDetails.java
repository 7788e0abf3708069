package dev.cqlgate.solrapi.query;

import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;

/** Completes hits that are only ids so far. */
final class HitDetails {
  private HitDetails() {}

  /**
   * Replaces each hit by one with all that {@code fl} asks for, and drops those that match no more.
   *
   * @param request the search that found them, which this changes
   * @return Solr's reply
   */
  static CompletableFuture<NamedList<Object>> add(
      SearchContext search, SolrParameters request, List<SolrDocumentList> lists) {
    List<SolrDocument> hits = lists.stream().flatMap(List::stream).toList();
    GroupReader.requireFit(search, hits.size(), "documents");
    search.documents().addFieldsTo(request);
    request
        .add("fq", LuceneSyntax.UNCACHED + SearchContext.queryFor(hits))
        .add("rows", hits.size())
        .add("logParamsList", "q,rows");
    return search
        .send(SolrHandlers.SELECT, request)
        .thenApply(
            reply -> {
              Map<String, SolrDocument> byId = new HashMap<>();
              SearchContext.hitsOf(reply).forEach(hit -> byId.put(Hit.idOf(hit), hit));
              for (SolrDocumentList list : lists) {
                list.removeIf(hit -> !byId.containsKey(Hit.idOf(hit)));
                list.replaceAll(hit -> byId.getOrDefault(Hit.idOf(hit), hit));
              }
              return reply;
            });
  }
}
