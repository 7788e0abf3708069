package dev.cqlgate.it.sync;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.solr.SolrAdmin;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.solr.SolrOptions;
import dev.cqlgate.solr.http.EncodedRequest;
import dev.cqlgate.solr.http.Endpoint;
import dev.cqlgate.solr.http.HttpTransport;
import dev.cqlgate.solr.http.NettyTransport;
import dev.cqlgate.solr.http.TransportExchange;
import dev.cqlgate.types.DocumentFields;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.solr.client.solrj.request.UpdateRequest;
import org.junit.jupiter.api.Test;

/** Four shards on two Solr nodes. */
class LeaderRoutingIT {
  private static final int SHARDS = 4;

  @Test
  void eachDocumentIsSentToTheCoreInWhichSolrKeepsIt() {
    Backends backends = Backends.cluster();
    SolrOptions options =
        new SolrOptions(backends.solrUrls(), Optional.empty(), Optional.empty(), DocumentFields.ID);
    RecordingTransport indexing = new RecordingTransport();
    try (GatewayGroup group = backends.newGroup();
        SolrCluster solr =
            SolrCluster.connect(
                options,
                Clock.SYSTEM,
                new NettyTransport("test-search", Optional.empty()),
                indexing)) {
      TestGateway gateway = group.start(Map.of("index.shards", String.valueOf(SHARDS)));
      Table pets =
          Table.create(
                  gateway.session(),
                  backends.newKeyspace() + ".pets",
                  "(id int PRIMARY KEY, name text)")
              .indexed();
      String collection = pets.collection();
      solr.probe();
      new SolrAdmin(solr).layout(collection);
      List<String> ids =
          IntStream.range(100, 200).mapToObj(number -> "route" + number + "!row").toList();
      UpdateRequest update = new UpdateRequest();
      ids.forEach(id -> update.add(DocumentFields.ID, id));

      solr.send(update, collection, Duration.ofMinutes(1));

      assertThat(indexing.bodyByCoreUrl).hasSize(SHARDS);
      List<String> sent = new ArrayList<>();
      indexing.bodyByCoreUrl.forEach(
          (core, body) -> {
            List<String> part = ids.stream().filter(body::contains).toList();
            URI get =
                URI.create(
                    core
                        + "/get?distrib=false&fl="
                        + DocumentFields.ID
                        + "&ids="
                        + String.join(",", ids));
            assertThat(Http.json(get).path("response").findValuesAsText(DocumentFields.ID))
                .as(core)
                .containsExactlyInAnyOrderElementsOf(part);
            sent.addAll(part);
          });
      assertThat(sent).containsExactlyInAnyOrderElementsOf(ids);
      pets.run("DROP TABLE $T");
    }
  }

  /** Records where each update is sent. */
  private static final class RecordingTransport implements HttpTransport {
    final Map<String, String> bodyByCoreUrl = new ConcurrentHashMap<>();
    private final HttpTransport transport = new NettyTransport("test-index", Optional.empty());

    @Override
    public <E extends TransportExchange> E send(
        Endpoint endpoint, Function<Executor, E> newExchange) {
      E exchange = transport.send(endpoint, newExchange);
      EncodedRequest request = exchange.request();
      if (request.path().endsWith("/update")) {
        bodyByCoreUrl.put(
            endpoint.url() + request.path().replace("/update", ""),
            new String(request.body().array(), ISO_8859_1));
      }
      return exchange;
    }

    @Override
    public void close() {
      transport.close();
    }
  }
}
