package dev.cqlgate.bench;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.bench.Corpus.Article;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.solr.client.solrj.SolrQuery;
import org.apache.solr.client.solrj.SolrRequest;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.request.AbstractUpdateRequest;
import org.apache.solr.client.solrj.request.CollectionAdminRequest;
import org.apache.solr.client.solrj.request.GenericSolrRequest;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.client.solrj.response.QueryResponse;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.params.ModifiableSolrParams;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** The collection that a team would make for itself, fed and searched with SolrJ over HTTP/2. */
final class BaselineIndex {
  static final int BATCH_ROWS = 1000;

  private static final String CONFIG_SET = "bench_by_hand";
  private static final int BATCHES_IN_FLIGHT = 2;

  private final Http2SolrClient solr;
  private final String collection;
  private final Semaphore batchPermits = new Semaphore(BATCHES_IN_FLIGHT);
  private final List<CompletableFuture<?>> sent = new ArrayList<>();
  private List<SolrInputDocument> batch = new ArrayList<>();

  BaselineIndex(Http2SolrClient solr, String name) {
    this.solr = solr;
    this.collection = CONFIG_SET + "_" + name;
  }

  static void uploadConfigSet(Http2SolrClient solr) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String file : List.of("schema.xml", "solrconfig.xml")) {
        try (InputStream content = BaselineIndex.class.getResourceAsStream(file)) {
          zip.putNextEntry(new ZipEntry(file));
          Objects.requireNonNull(content).transferTo(zip);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ModifiableSolrParams upload =
        new ModifiableSolrParams()
            .set("action", "UPLOAD")
            .set("name", CONFIG_SET)
            .set("overwrite", true);
    solr.requestAsync(
            new GenericSolrRequest(SolrRequest.METHOD.POST, "/admin/configs", upload)
                .withContent(bytes.toByteArray(), "application/octet-stream"))
        .join();
  }

  String collection() {
    return collection;
  }

  boolean exists() {
    NamedList<Object> listed = call(new CollectionAdminRequest.List(), null);
    return listed.get("collections") instanceof List<?> names && names.contains(collection);
  }

  void create() {
    call(CollectionAdminRequest.createCollection(collection, CONFIG_SET, 1, 1), null);
  }

  void drop() {
    if (exists()) {
      call(CollectionAdminRequest.deleteCollection(collection), null);
    }
  }

  /** Scans the table, and returns when every row is searchable. */
  void fill(CqlSession cassandra, Articles table) {
    String scan = table.cql("SELECT id, category, price, body FROM %s");
    for (Row row : cassandra.execute(SimpleStatement.newInstance(scan).setPageSize(BATCH_ROWS))) {
      add(
          new Article(
              row.getInt(0),
              Objects.requireNonNull(row.getString(1)),
              row.getInt(2),
              Objects.requireNonNull(row.getString(3))));
    }
    commit();
  }

  /** Blocks while Solr is behind. One thread at a time may add and commit. */
  void add(Article article) {
    batch.add(document(article));
    if (batch.size() == BATCH_ROWS) {
      send();
    }
  }

  static SolrInputDocument document(Article article) {
    SolrInputDocument document = new SolrInputDocument();
    document.setField("id", article.id());
    document.setField("category", article.category());
    document.setField("price", article.price());
    document.setField("body", article.body());
    return document;
  }

  void commit() {
    if (!batch.isEmpty()) {
      send();
    }
    sent.forEach(CompletableFuture::join);
    sent.clear();
    call(
        new UpdateRequest().setAction(AbstractUpdateRequest.ACTION.COMMIT, true, true), collection);
  }

  CompletableFuture<QueryResponse> query(SolrQuery query) {
    return solr.requestAsync(new QueryRequest(query), collection)
        .thenApply(
            reply -> {
              QueryResponse response = new QueryResponse();
              response.setResponse(reply);
              return response;
            });
  }

  long searchable() {
    return query(new SolrQuery("*:*").setRows(0)).join().getResults().getNumFound();
  }

  private void send() {
    batchPermits.acquireUninterruptibly();
    sent.add(
        solr.requestAsync(new UpdateRequest().add(batch), collection)
            .whenComplete((reply, failure) -> batchPermits.release()));
    batch = new ArrayList<>();
  }

  private NamedList<Object> call(SolrRequest<?> request, @Nullable String target) {
    return solr.requestAsync(request, target).join();
  }
}
