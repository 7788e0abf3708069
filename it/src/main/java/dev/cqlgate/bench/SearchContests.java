package dev.cqlgate.bench;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.bench.Corpus.Article;
import dev.cqlgate.bench.Corpus.Query;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;

/** Searches through the gateway, beside the same ones made with SolrJ and the driver. */
final class SearchContests {
  private static final int IN_FLIGHT = 16;
  private static final int TOP = 10;
  private static final String SOLR = "Solr, direct";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<Query> QUERIES =
      IntStream.range(0, 20_000).mapToObj(Corpus::query).toList();

  private final Testbed testbed;
  private final Articles table;
  private final int rows;
  private final Duration round;
  private final BaselineIndex baseline;

  /** What a plain filter finds for the first few queries. */
  private final Map<Query, List<Article>> expectedHits = new HashMap<>();

  SearchContests(Testbed testbed, Articles table, int rows, Duration round) {
    this.testbed = testbed;
    this.table = table;
    this.rows = rows;
    this.round = round;
    baseline = new BaselineIndex(testbed.solr, table.name());
    if (!baseline.exists()) {
      baseline.create();
      baseline.fill(testbed.cassandra, table);
    }
    table.index(testbed.gateway);
    List<Article> all = IntStream.range(0, rows).mapToObj(Corpus::article).toList();
    for (Query query : QUERIES.subList(0, 12)) {
      expectedHits.put(
          query, all.stream().filter(article -> query.matches(article.body())).toList());
    }
  }

  Contest topTen() {
    PreparedStatement search = search("*");
    PreparedStatement byKey = testbed.cassandra.prepare(table.cql("SELECT * FROM %s WHERE id = ?"));
    PreparedStatement byKeys =
        testbed.cassandra.prepare(table.cql("SELECT * FROM %s WHERE id IN ?"));
    return new Contest("Top 10 with rows", 1.2)
        .with(
            "SolrJ, then 10 reads",
            top(query -> keys(query).thenCompose(ids -> readEach(byKey, ids))))
        .with(
            Contest.GATEWAY,
            top(query -> execute(search, query.lucene()).thenApply(SearchContests::ids)))
        .with(
            "SolrJ, then one IN read",
            top(
                query ->
                    keys(query)
                        .thenCompose(ids -> testbed.cassandra.executeAsync(byKeys.bind(ids)))
                        .thenApply(SearchContests::ids)))
        .with("SAI equality (no full text)", storageAttachedIndex());
  }

  /** The driver is built on Netty, so the client that is compared with it is too. */
  Contest select() {
    PreparedStatement search = search("*");
    String core = table.cql("%s");
    SelectClient client = new SelectClient(testbed.httpPort, core, IN_FLIGHT);
    testbed.onClose(client::close);
    Http2SolrClient solrj =
        new Http2SolrClient.Builder("http://127.0.0.1:" + testbed.httpPort + "/solr").build();
    testbed.onClose(solrj::close);
    return new Contest("Top 10 over /select", 0.9)
        .with(
            "cqlgate, over CQL",
            top(query -> execute(search, query.lucene()).thenApply(SearchContests::ids)))
        .with(
            Contest.GATEWAY,
            top(query -> client.select(query.lucene()).thenApply(SearchContests::idsOf)))
        .with(
            "cqlgate, called by SolrJ",
            top(
                query ->
                    solrj
                        .requestAsync(new QueryRequest(new SolrQuery(query.lucene())), core)
                        .thenApply(SearchContests::idsOf)));
  }

  Contest count() {
    PreparedStatement search = search("count(*)");
    BiConsumer<List<Article>, Long> check =
        (hits, count) -> Checks.expect("The count", (long) hits.size(), count);
    return new Contest("count(*)", 0.6)
        .with(
            SOLR,
            checked(
                query ->
                    baseline
                        .query(new SolrQuery(query.lucene()).setRows(0))
                        .thenApply(reply -> reply.getResults().getNumFound()),
                check))
        .with(
            Contest.GATEWAY,
            checked(
                query -> execute(search, query.lucene()).thenApply(reply -> only(reply).getLong(0)),
                check));
  }

  Contest facets() {
    PreparedStatement search = search("*");
    String json = "{\"q\": \"%s\", \"facet\": {\"field\": \"category\", \"mincount\": 1}}";
    return new Contest("Facets", 0.6)
        .with(
            SOLR,
            checked(
                query ->
                    baseline.query(
                        new SolrQuery(query.lucene())
                            .setRows(0)
                            .addFacetField("category")
                            .setFacetMinCount(1)),
                (hits, reply) -> {
                  Map<String, Long> counts = new HashMap<>();
                  reply
                      .getFacetField("category")
                      .getValues()
                      .forEach(v -> counts.put(v.getName(), v.getCount()));
                  expectFacets(hits, counts);
                }))
        .with(
            Contest.GATEWAY,
            checked(
                query ->
                    execute(search, json.formatted(query.lucene()))
                        .thenApply(reply -> requireNonNull(only(reply).getString("facet_fields"))),
                (hits, reply) -> expectFacets(hits, categoryCounts(reply))));
  }

  Contest singlePass() {
    PreparedStatement search = search("id, category, price");
    String json = "{\"q\": \"%s\", \"distrib.singlePass\": true}";
    return new Contest("Single-pass search", 0.6)
        .with(SOLR, top(query -> keys(query, "category", "price")))
        .with(
            Contest.GATEWAY,
            top(
                query ->
                    execute(search, json.formatted(query.lucene()))
                        .thenApply(SearchContests::ids)));
  }

  /** On a table of its own, so that it slows no other contender. */
  private Supplier<Sample> storageAttachedIndex() {
    Articles copy = Articles.filled(testbed.cassandra, "sai", rows);
    testbed.cassandra.execute(copy.cql("CREATE INDEX IF NOT EXISTS ON %s (category) USING 'sai'"));
    String built = "SELECT * FROM system.\"IndexInfo\" WHERE table_name = ? AND index_name = ?";
    while (testbed.cassandra.execute(built, Articles.KEYSPACE, copy.name() + "_category_idx").one()
        == null) {
      Pause.millis(200);
    }
    PreparedStatement select =
        testbed.cassandra.prepare(copy.cql("SELECT * FROM %s WHERE category = ? LIMIT " + TOP));
    return () ->
        Load.during(
            round,
            IN_FLIGHT,
            number ->
                testbed
                    .cassandra
                    .executeAsync(select.bind(Corpus.category(number)))
                    .thenAccept(reply -> Checks.expect("The rows", TOP, ids(reply).size())));
  }

  private Supplier<Sample> top(Function<Query, CompletionStage<List<Integer>>> search) {
    return checked(
        search,
        (hits, ids) ->
            Checks.expect(
                "The number of true hits",
                Math.min(TOP, hits.size()),
                hits.stream().filter(hit -> ids.contains(hit.id())).toList().size()));
  }

  /** Checks the replies to the first queries, and gives a round that runs through all queries. */
  private <T> Supplier<Sample> checked(
      Function<Query, CompletionStage<T>> search, BiConsumer<List<Article>, T> check) {
    expectedHits.forEach(
        (query, hits) -> check.accept(hits, search.apply(query).toCompletableFuture().join()));
    return () ->
        Load.during(round, IN_FLIGHT, number -> search.apply(QUERIES.get(number % QUERIES.size())));
  }

  private PreparedStatement search(String selected) {
    return testbed.gateway.prepare(
        table.cql("SELECT " + selected + " FROM %s WHERE solr_query = ?"));
  }

  private CompletionStage<AsyncResultSet> execute(PreparedStatement search, String query) {
    return testbed.gateway.executeAsync(search.bind(query));
  }

  private CompletableFuture<List<Integer>> keys(Query query, String... moreFields) {
    SolrQuery request =
        new SolrQuery(query.lucene()).setRows(TOP).setFields(moreFields).addField("id");
    return baseline
        .query(request)
        .thenApply(
            reply ->
                reply.getResults().stream()
                    .map(hit -> Integer.valueOf((String) hit.getFieldValue("id")))
                    .toList());
  }

  private CompletableFuture<List<Integer>> readEach(PreparedStatement byKey, List<Integer> ids) {
    List<CompletableFuture<AsyncResultSet>> reads = new ArrayList<>(ids.size());
    ids.forEach(
        id -> reads.add(testbed.cassandra.executeAsync(byKey.bind(id)).toCompletableFuture()));
    return CompletableFuture.allOf(reads.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> reads.stream().map(read -> only(read.join()).getInt(0)).toList());
  }

  private static List<Integer> ids(AsyncResultSet reply) {
    List<Integer> ids = new ArrayList<>(TOP);
    reply.currentPage().forEach(row -> ids.add(row.getInt(0)));
    return ids;
  }

  private static List<Integer> idsOf(NamedList<?> reply) {
    return ((SolrDocumentList) reply.get("response"))
        .stream().map(document -> (Integer) document.getFieldValue("id")).toList();
  }

  private static Row only(AsyncResultSet reply) {
    return requireNonNull(reply.one());
  }

  private static Map<String, Long> categoryCounts(String facetFields) {
    try {
      return JSON.readTree(facetFields)
          .path("category")
          .propertyStream()
          .collect(Collectors.toMap(Map.Entry::getKey, count -> count.getValue().asLong()));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void expectFacets(List<Article> hits, Map<String, Long> counts) {
    Checks.expect(
        "The facets",
        hits.stream().collect(Collectors.groupingBy(Article::category, Collectors.counting())),
        counts);
  }
}
