package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.localstack.Ports;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A back end loses data, or changes its address, and the gateway is not told. */
@Tag("stress")
class LossIT {
  private static final Backends BACKENDS = Backends.plain();
  private static final String INSERT = "INSERT INTO $T (id, name) VALUES (%d, 'cat')";
  private static final int ROWS = 20;

  private final GatewayGroup group = BACKENDS.newGroup();
  private final String keyspace = BACKENDS.newKeyspace();

  @AfterEach
  void stop() {
    try (group) {
      BACKENDS.session().execute("DROP KEYSPACE " + keyspace);
    }
  }

  @Test
  void aCoreOrItsDocumentsThatAreGoneAfterARestartOfSolrAreIndexedAgain() throws IOException {
    TestGateway gateway = group.start(Map.of("index.shards", "2"));
    Table emptied = filled(gateway, "emptied");
    Table deleted = filled(gateway, "deleted");
    Table whole = filled(gateway, "whole");
    Path emptiedCore = coreFolder(emptied);
    Path deletedCore = coreFolder(deleted);

    BACKENDS.solrNode(0).kill();
    try {
      delete(emptiedCore.resolve("data"));
      delete(deletedCore);
      Await.until(
          () ->
              assertThat(Http.get(gateway.url("/health/ready")).body())
                  .contains("degraded", "\"" + whole.name() + "\":\"solr\""));
      assertThat(gateway.metric("cqlgate_index_stuck", whole.name(), "\"solr\"")).isOne();
    } finally {
      BACKENDS.solrNode(0).start();
    }

    Await.until(
        () -> {
          ResultSet result = emptied.run("SELECT count(*) FROM $T WHERE solr_query = '*:*'");
          assertThat(result.getExecutionInfo().getWarnings()).isEmpty();
        });
    assertThat(emptied.count("*:*")).as("without a warning").isEqualTo(ROWS);
    deleted.awaitCount("*:*", ROWS);
    whole.commit();
    assertThat(whole.metric(gateway, "rescans_total")).isZero();
    Await.until(() -> assertThat(gateway.metric("cqlgate_index_stuck")).isZero());
  }

  @Test
  void documentsThatVanishWhileNoGatewayRunsAreMissedByTheNextCommit() {
    TestGateway gateway = group.start(Map.of());
    Table pets = filled(gateway, "pets");
    String collection = pets.collection();
    gateway.stop();
    assertThat(
            solr(collection + "/update?commit=true", "{\"delete\":{\"query\":\"*:*\"}}")
                .statusCode())
        .isEqualTo(200);
    gateway.start();

    Await.until(() -> pets.run(INSERT.formatted(ROWS)));
    pets.commit();

    assertThat(pets.count("*:*")).isEqualTo(ROWS + 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pull", "tlog"})
  void commitHoldsBesideAReplicaThatCopiesFilesLater(String type) {
    Table pets = filled(group.start(Map.of()), "pets");
    assertThat(
            solr(
                    "admin/collections?action=ADDREPLICA&waitForFinalState=true&shard=shard1&type=%s&collection=%s"
                        .formatted(type, pets.collection()),
                    "")
                .statusCode())
        .isEqualTo(200);

    for (int added = 1; added <= 8; added++) {
      pets.run(INSERT.formatted(ROWS + added));
      pets.commit();
      assertThat(List.of(pets.count("*:*"), pets.count("*:*"), pets.count("*:*")))
          .containsOnly((long) ROWS + added);
    }
  }

  @Test
  void aGatewayKeepsItsIndexesWhileCassandraHasLostTheirDefinitions() {
    TestGateway gateway = group.start(Map.of());
    Table pets = filled(gateway, "pets");
    String definitions = group.keyspace() + ".definitions";
    List<Row> saved = BACKENDS.session().execute("SELECT JSON * FROM " + definitions).all();

    BACKENDS.session().execute("DELETE FROM " + definitions + " WHERE part = 0");
    Await.until(() -> assertThat(gateway.metric("cqlgate_index_stuck", "\"catalog\"")).isOne());
    pets.run(INSERT.formatted(ROWS));
    pets.commit();
    assertThat(pets.count("*:*")).isEqualTo(ROWS + 1);
    assertThatThrownBy(() -> pets.run("REBUILD SEARCH INDEX ON $T"))
        .hasMessageContaining("nodetool repair");
    assertThat(BACKENDS.session().execute("SELECT * FROM " + definitions)).isEmpty();

    saved.forEach(
        row ->
            BACKENDS.session().execute("INSERT INTO " + definitions + " JSON ?", row.getString(0)));
    Await.until(() -> assertThat(gateway.metric("cqlgate_index_stuck")).isZero());
    pets.run("DROP SEARCH INDEX ON $T");
  }

  @Test
  void cassandraIsFoundAgainAtTheNewAddressOfItsName(@TempDir Path folder) throws IOException {
    InetSocketAddress cassandra = BACKENDS.cassandraAddresses().get(0);
    int port = Ports.free();
    Path hosts =
        Files.writeString(folder.resolve("hosts"), "127.0.0.5 cassandra\n127.0.0.1 localhost\n");
    try (TcpProxy before = TcpProxy.at("127.0.0.5", port, cassandra);
        TcpProxy unused = TcpProxy.at("127.0.0.6", port, cassandra)) {
      TestGateway gateway =
          group.startProcess(
              Map.of("cassandra.contact_points", "absent:1,cassandra:" + port),
              "-Djdk.net.hosts.file=" + hosts,
              "-Dsun.net.inetaddr.ttl=0");
      Table pets = filled(gateway, "pets");

      before.cut();
      Await.until(
          () -> assertThat(Http.get(gateway.url("/health/ready")).statusCode()).isEqualTo(503));
      Files.writeString(hosts, "127.0.0.6 cassandra\n127.0.0.1 localhost\n");

      Await.until(() -> pets.run(INSERT.formatted(ROWS)));
      pets.awaitCount("*:*", ROWS + 1);
      gateway.close();
    }
  }

  private Table filled(TestGateway gateway, String name) {
    Table table =
        Table.create(gateway.session(), keyspace + "." + name, "(id int PRIMARY KEY, name text)")
            .indexed();
    table.runEach(ROWS, INSERT::formatted);
    table.commit();
    return table;
  }

  private static HttpResponse<String> solr(String path, String json) {
    return Http.send(
        HttpRequest.newBuilder(URI.create(BACKENDS.solrUrls().get(0) + "/" + path))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(json)));
  }

  private static Path coreFolder(Table table) throws IOException {
    String prefix = table.collection() + "_shard2";
    try (Stream<Path> folders = Files.list(BACKENDS.solrNode(0).folder().resolve("home"))) {
      return folders
          .filter(folder -> folder.getFileName().toString().startsWith(prefix))
          .findFirst()
          .orElseThrow();
    }
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
