package dev.cqlgate.bench;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solr.IndexClient;
import dev.cqlgate.solr.ReplyMemory;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.solr.SolrOptions;
import dev.cqlgate.solr.http.HttpTransport;
import dev.cqlgate.solr.http.NettyTransport;
import dev.cqlgate.solr.http.SolrJTransport;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.solr.client.solrj.SolrServerException;
import org.apache.solr.client.solrj.impl.Http2SolrClient;
import org.apache.solr.client.solrj.impl.HttpSolrClientBase;
import org.apache.solr.client.solrj.request.QueryRequest;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.NamedList;

/**
 * One client in the {@link SolrClientRace}.
 *
 * @param search never waits for the reply. It takes a collection and a query
 * @param indexing blocks
 */
record SolrContender(
    String name,
    BiFunction<String, SolrParams, CompletableFuture<NamedList<Object>>> search,
    IndexClient indexing,
    AutoCloseable resources) {
  static final Duration TIMEOUT = Duration.ofSeconds(20);

  /**
   * The Netty pool first. Then the same client over SolrJ's transport, and last SolrJ's clients
   * alone, which show what they do without the gateway's deadlines and limits on replies.
   *
   * <p>{@code CloudHttp2SolrClient} is left out. It adds routing to {@code Http2SolrClient} and no
   * speed, uses the addresses in ZooKeeper, and sends a failed update again.
   */
  static List<SolrContender> all(URI solr) {
    return List.of(
        gateway(
            "cqlgate on Netty, HTTP/1.1", solr, name -> new NettyTransport(name, Optional.empty())),
        gateway(
            "cqlgate on SolrJ, HTTP/1.1", solr, name -> new SolrJTransport(name, Optional.empty())),
        solrj(
            "Http2SolrClient alone, HTTP/2",
            new Http2SolrClient.Builder(solr.toString())
                .withRequestTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .build()),
        solrj(
            "Http2SolrClient alone, HTTP/1.1",
            new Http2SolrClient.Builder(solr.toString())
                .useHttp1_1(true)
                .withRequestTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .build()));
  }

  private static SolrContender gateway(
      String name, URI solr, Function<String, HttpTransport> transports) {
    SolrCluster cluster =
        SolrCluster.connect(
            new SolrOptions(List.of(solr), Optional.empty(), Optional.empty(), "id"),
            Clock.SYSTEM,
            transports.apply("solr-search"),
            transports.apply("solr-index"));
    return new SolrContender(
        name,
        (collection, query) ->
            cluster.search(collection, "/select", query, TIMEOUT, 0, true, ReplyMemory.UNCOUNTED),
        cluster,
        cluster);
  }

  private static SolrContender solrj(String name, HttpSolrClientBase client) {
    return new SolrContender(
        name,
        (collection, query) -> client.requestAsync(new QueryRequest(query), collection),
        (request, collection, timeout) -> {
          try {
            return client.request(request, collection);
          } catch (IOException | SolrServerException e) {
            throw new IllegalStateException(e);
          }
        },
        client);
  }
}
