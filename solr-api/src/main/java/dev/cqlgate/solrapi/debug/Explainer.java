package dev.cqlgate.solrapi.debug;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.component.UserWording;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.jspecify.annotations.Nullable;

/**
 * Explains scores, by the users' keys. Solr's own list is of no use for that: it takes its keys
 * from stored fields, and the id is not stored.
 */
final class Explainer {
  private static final String EXPLANATION = DocumentFields.PREFIX + "explain";
  private static final int MAX_HITS = 1_000;

  /** As in Solr. */
  private static final int MAX_OTHERS = 10;

  private final SearchContext search;
  private final UserWording wording;
  private final boolean structured;

  Explainer(SearchContext search, UserWording wording, boolean structured) {
    this.search = search;
    this.wording = wording;
    this.structured = structured;
  }

  CompletableFuture<NamedList<Object>> ofHits() {
    List<String> ids = search.hits().stream().map(Hit::idOf).distinct().toList();
    if (ids.size() > MAX_HITS) {
      search.scope().warn("Only the first " + MAX_HITS + " hits are explained");
    }
    List<SolrDocument> hits = search.hits().stream().limit(MAX_HITS).toList();
    SolrParameters request =
        only(hits).add("rows", hits.size()).add("fl", EXPLANATION + ":[explain style=nl]");
    return search
        .send(SolrHandlers.SELECT, request)
        .thenApply(
            reply -> {
              Map<String, Object> byId = new HashMap<>();
              SearchContext.hitsOf(reply)
                  .forEach(hit -> byId.put(Hit.idOf(hit), hit.get(EXPLANATION)));
              NamedList<Object> all = new SimpleOrderedMap<>();
              ids.forEach(id -> add(id, byId.get(id), all));
              return all;
            });
  }

  /** Explains the main query for the first hits of another. */
  CompletableFuture<NamedList<Object>> ofOthers(String query) {
    SolrParameters request = search.translation().conditions().remove("q").remove("fq");
    request.add("q", query).add("fq", DocumentFields.LIVE_FILTER).add("rows", MAX_OTHERS);
    search.documents().addFieldsTo(request);
    NamedList<Object> all = new SimpleOrderedMap<>();
    return search
        .send(SolrHandlers.SELECT, request)
        .thenApply(SearchContext::hitsOf)
        .thenCompose(
            hits ->
                search
                    .documents()
                    .load(hits)
                    .thenCompose(loaded -> Futures.inTurn(hits, hit -> addOther(hit, all))))
        .thenApply(added -> all);
  }

  /** One at a time, since only Solr's list explains a row that does not match. */
  private CompletableFuture<Void> addOther(SolrDocument hit, NamedList<Object> all) {
    SolrParameters request =
        only(List.of())
            .add("rows", 0)
            .add("debug", "results")
            .add("debug.explain.structured", true)
            .add("explainOther", SearchContext.queryFor(List.of(hit)));
    return search
        .send(SolrHandlers.SELECT, request)
        .thenAccept(
            reply -> {
              if (reply.get("debug") instanceof NamedList<?> debug
                  && debug.get("explainOther") instanceof NamedList<?> one
                  && one.size() > 0) {
                add(Hit.idOf(hit), one.getVal(0), all);
              }
            });
  }

  /**
   * With scores and in a single pass, the shards explain with the statistics that they scored by.
   */
  private SolrParameters only(List<SolrDocument> hits) {
    return search
        .translation()
        .conditions()
        .remove("fq")
        .add("fq", LuceneSyntax.UNCACHED + SearchContext.queryFor(hits))
        .add("fl", DocumentFields.ID + ",score")
        .add("distrib.singlePass", true);
  }

  private void add(String id, @Nullable Object explanation, NamedList<Object> all) {
    if (explanation instanceof NamedList<?> tree) {
      NamedList<Object> own = inUserWording(tree);
      search
          .documents()
          .key(id)
          .ifPresent(
              key ->
                  all.add(
                      key, structured ? own : text(own, 0, new StringBuilder("\n")).toString()));
    }
  }

  private NamedList<Object> inUserWording(NamedList<?> step) {
    Optional<String> description = wording.of(String.valueOf(step.get("description")));
    NamedList<Object> own = new SimpleOrderedMap<>();
    own.add("match", step.get("match"));
    own.add("value", step.get("value"));
    own.add("description", description.orElse(UserWording.INTERNAL));
    if (description.isPresent() && step.get("details") instanceof List<?> details) {
      own.add("details", details.stream().map(each -> inUserWording((NamedList<?>) each)).toList());
    }
    return own;
  }

  /** As Lucene prints an explanation. */
  private static StringBuilder text(NamedList<?> step, int depth, StringBuilder out) {
    out.append("  ".repeat(depth)).append(step.get("value")).append(" = ");
    out.append(step.get("description")).append('\n');
    if (step.get("details") instanceof List<?> details) {
      details.forEach(each -> text((NamedList<?>) each, depth + 1, out));
    }
    return out;
  }
}
