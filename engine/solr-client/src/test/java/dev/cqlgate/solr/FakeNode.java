package dev.cqlgate.solr;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.solr.client.solrj.request.JavaBinUpdateRequestCodec;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;

/** A server on loopback that plays a Solr node, and records the updates that it gets. */
final class FakeNode implements AutoCloseable {
  /** The status that makes it close the connection without a reply. */
  static final int NO_REPLY = 0;

  /**
   * An update as it arrived.
   *
   * @param target the core or collection in its path
   * @param deletes the version that each id must have
   */
  record Update(String target, SolrParams params, List<String> added, Map<String, Long> deletes) {}

  final List<Update> updates = new CopyOnWriteArrayList<>();

  /** Completes when the first update has arrived. */
  final CompletableFuture<Void> updated = new CompletableFuture<>();

  volatile int updateStatus = 200;
  volatile int replicationFactor = 1;
  volatile String coreState = "active";
  volatile boolean healthy = true;

  /** Replies to updates wait for this. */
  volatile CompletableFuture<Void> release = CompletableFuture.allOf();

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  FakeNode() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/solr");
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      String[] path = exchange.getRequestURI().getPath().split("/", -1);
      if (!path[path.length - 1].equals("update")) {
        reply(
            exchange,
            healthy ? 200 : 503,
            Map.of(
                "status", Map.of("pets_shard1_replica_n1", Map.of("lastPublished", coreState)),
                "lucene", Map.of("solr-spec-version", "9.10.1")));
        return;
      }
      updates.add(decode(path[2], exchange.getRequestHeaders().getFirst("Content-Type"), body));
      updated.complete(null);
      release.join();
      if (updateStatus != NO_REPLY) {
        reply(
            exchange,
            updateStatus,
            Map.of("responseHeader", new NamedList<>(Map.of("rf", replicationFactor))));
      }
    }
  }

  private static Update decode(String target, String contentType, byte[] body) throws IOException {
    List<String> added = new ArrayList<>();
    Map<String, Long> deletes = new LinkedHashMap<>();
    if (!contentType.contains("javabin")) {
      return new Update(target, SolrParams.of(), added, deletes);
    }
    UpdateRequest update =
        new JavaBinUpdateRequestCodec()
            .unmarshal(
                new ByteArrayInputStream(body),
                (document, request, commitWithin, overwrite) ->
                    added.add(String.valueOf(document.getFieldValue("key"))));
    if (update.getDeleteByIdMap() != null) {
      update
          .getDeleteByIdMap()
          .forEach((id, options) -> deletes.put(id, (Long) options.get(UpdateRequest.VER)));
    }
    return new Update(target, update.getParams(), added, deletes);
  }

  private static void reply(HttpExchange exchange, int status, Map<String, Object> content)
      throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "application/octet-stream");
    exchange.getResponseHeaders().set("Connection", "close");
    exchange.sendResponseHeaders(status, 0);
    try (JavaBinCodec codec = new JavaBinCodec()) {
      codec.marshal(new NamedList<>(content), exchange.getResponseBody());
    }
  }

  @Override
  public void close() {
    release.complete(null);
    server.stop(0);
    threads.shutdownNow();
  }
}
