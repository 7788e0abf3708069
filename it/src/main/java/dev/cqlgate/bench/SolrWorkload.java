package dev.cqlgate.bench;

import dev.cqlgate.bench.Corpus.Article;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.solr.IndexClient;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.request.GenericSolrRequest;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;

/**
 * One kind of work in the {@link SolrClientRace}.
 *
 * @param operation takes a contender, and a number that starts from 0 in each round
 */
record SolrWorkload(
    String name,
    int inFlight,
    int requestsPerOperation,
    BiFunction<SolrContender, Integer, CompletableFuture<?>> operation) {
  /** Indexing rewrites these rows again and again, so that the index does not grow. */
  static final int INDEXED_ROWS = 20_000;

  private static final int SEARCHES_IN_FLIGHT = 16;
  private static final int INDEXING_THREADS = 4;
  private static final int TOP = 10;
  private static final String VERSION = "_version_";

  /** A document that is never rewritten, which plays the indexer's fence. */
  private static final int FENCE_ID = 0;

  /** Concurrent searches for the keys of the best ten hits. Every round runs the same queries. */
  static SolrWorkload searching(String collection) {
    List<SolrQuery> queries =
        IntStream.range(0, 20_000)
            .mapToObj(
                number -> new SolrQuery(Corpus.query(number).lucene()).setRows(TOP).setFields("id"))
            .toList();
    return new SolrWorkload(
        "Top 10 keys, %d in flight".formatted(SEARCHES_IN_FLIGHT),
        SEARCHES_IN_FLIGHT,
        1,
        (contender, number) ->
            contender
                .search()
                .apply(collection, queries.get(number % queries.size()))
                .thenAccept(
                    reply -> {
                      SolrDocumentList hits = documents(reply);
                      Checks.expect(
                          "The hits", Math.min(TOP, hits.getNumFound()), (long) hits.size());
                    }));
  }

  /**
   * The indexer's pattern, on blocking threads: a real-time get, a conditional add, a fence check.
   */
  static SolrWorkload indexing(String collection, int batchRows) {
    List<Article> articles =
        IntStream.range(FENCE_ID + 1, INDEXED_ROWS).mapToObj(Corpus::article).toList();
    Executor threads =
        Executors.newFixedThreadPool(INDEXING_THREADS, new DaemonThreads("indexing"));
    AtomicInteger nextBatch = new AtomicInteger();
    return new SolrWorkload(
        "Indexing in batches of %d, on %d threads".formatted(batchRows, INDEXING_THREADS),
        INDEXING_THREADS,
        3,
        (contender, number) -> {
          int first = nextBatch.getAndIncrement() % (articles.size() / batchRows) * batchRows;
          List<Article> batch = articles.subList(first, first + batchRows);
          return CompletableFuture.runAsync(
              () -> index(contender.indexing(), collection, batch), threads);
        });
  }

  private static void index(IndexClient solr, String collection, List<Article> batch) {
    Map<String, Long> before = versions(solr, collection, batch);
    UpdateRequest update = new UpdateRequest();
    for (Article article : batch) {
      SolrInputDocument document = BaselineIndex.document(article);
      document.setField(VERSION, before.getOrDefault(String.valueOf(article.id()), -1L));
      update.add(document);
    }
    // A real-time get can miss a document during a commit. The conflict must not end the race.
    update.setParam("failOnVersionConflicts", "false");
    solr.send(update, collection, SolrContender.TIMEOUT);
    String fence = String.valueOf(FENCE_ID);
    Checks.expect(
        "The fence",
        Map.of(fence, before.getOrDefault(fence, 0L)),
        versions(solr, collection, List.of()));
  }

  /** The versions of the fence and of these articles. */
  private static Map<String, Long> versions(
      IndexClient solr, String collection, List<Article> articles) {
    StringJoiner ids = new StringJoiner(",").add(String.valueOf(FENCE_ID));
    articles.forEach(article -> ids.add(String.valueOf(article.id())));
    SolrParams params =
        new ModifiableSolrParams().set("ids", ids.toString()).set("fl", "id," + VERSION);
    GenericSolrRequest get =
        new GenericSolrRequest(SolrRequest.METHOD.POST, "/get", params).setRequiresCollection(true);
    return documents(solr.send(get, collection, SolrContender.TIMEOUT)).stream()
        .collect(
            Collectors.toMap(
                document -> String.valueOf(document.getFirstValue("id")),
                document -> (Long) document.getFirstValue(VERSION)));
  }

  private static SolrDocumentList documents(NamedList<Object> reply) {
    return (SolrDocumentList) reply.get("response");
  }
}
