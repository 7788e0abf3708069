package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Pause;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solr goes away, the journal fills, gateways stop or vanish: the index still comes to match. */
class OutagesIT {
  private static final Backends BACKENDS = Backends.plain();
  private static final String INSERT = "INSERT INTO $T (id, name) VALUES (%d, 'cat')";

  private final GatewayGroup group = BACKENDS.newGroup();
  private final TcpProxy solr = TcpProxy.to(BACKENDS.solrUrls().get(0));
  private final String keyspace = BACKENDS.newKeyspace();

  @AfterEach
  void stop() {
    try (solr;
        group) {
      BACKENDS.session().execute("DROP KEYSPACE " + keyspace);
    }
  }

  @Test
  void theBacklogWaitsOutSolrAndARestart() {
    TestGateway gateway =
        group.start(Map.of("solr.urls", solr.solrUrl(), "sync.commit_timeout", "2s"));
    Table pets = createIndexed(gateway.session());
    solr.cut();

    pets.runEach(300, INSERT::formatted);

    assertThatThrownBy(pets::commit).hasMessageContainingAll("300 writes", "Solr", "unreachable");
    assertThat(pets.metric(gateway, "backlog")).isEqualTo(300);
    assertThat(pets.metric(gateway, "lag_seconds")).isPositive();
    // The journal does not record that this was refused, and its key cannot be decoded.
    assertThatThrownBy(() -> pets.run("INSERT INTO $T (id) VALUES (blobAsInt(0x))"))
        .hasMessageContaining("empty");
    gateway.stop();
    gateway.start();
    solr.restore();
    pets.awaitCount("name:cat", 300);
    assertThat(pets.metric(gateway, "rescans_total")).isZero();
  }

  @Test
  void writesGoOnPastTheJournalsLimitAndARescanMakesUpForThem() {
    TestGateway gateway =
        group.start(
            Map.of(
                "solr.urls",
                solr.solrUrl(),
                "sync.journal_limit",
                "16KiB",
                "sync.scan_rate",
                "400"));
    Table pets = createIndexed(gateway.session());
    pets.run("INSERT INTO $T (id, name) VALUES (-1, 'ghost')");
    pets.commit();
    solr.cut();

    pets.runEach(1500, INSERT::formatted);
    pets.run("DELETE FROM $T WHERE id = -1");

    assertThat(gateway.metric("cqlgate_journal_bytes")).isLessThan(20 * 1024);
    assertThat(pets.metric(gateway, "stale")).isOne();
    solr.restore();
    Await.until(() -> assertThat(pets.warnings()).singleElement().asString().contains("is stale"));
    pets.commit();
    assertThat(pets.count("*:*")).isEqualTo(1500);
    assertThat(pets.warnings()).isEmpty();
  }

  @Test
  void anotherGatewayMakesUpForOneThatVanishesWithItsJournal() {
    TestGateway survivor = group.start(Map.of("sync.gateway_timeout", "6s"));
    try (CqlSession session = survivor.pinnedSessionBuilder().build()) {
      Table pets = createIndexed(session);
      TestGateway doomed = group.startProcess(Map.of("solr.urls", solr.solrUrl()));
      try (CqlSession toDoomed = doomed.pinnedSessionBuilder().build()) {
        solr.cut();
        pets.through(toDoomed).runEach(50, INSERT::formatted);
      }

      doomed.kill();
      pets.commit();

      assertThat(pets.count("*:*")).isEqualTo(50);
      assertThat(pets.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSilentGatewayCostsARescanOfWhatItWroteWhichEndsWhenItIsBack(boolean killed) {
    TestGateway slow = group.start(Map.of("sync.gateway_timeout", "6s", "sync.scan_rate", "20"));
    try (CqlSession session = slow.pinnedSessionBuilder().build()) {
      Table pets = createIndexed(session);
      Table toys = Table.create(session, keyspace + ".toys", "(id int PRIMARY KEY)").indexed();
      pets.runEach(2000, INSERT::formatted);
      pets.commit();

      TestGateway silent = group.startProcess(Map.of());
      try (CqlSession toSilent = silent.pinnedSessionBuilder().build()) {
        pets.through(toSilent).run(INSERT.formatted(-1));
      }

      try (Pause unused = killed ? null : Pause.of(silent.process())) {
        if (killed) {
          silent.kill();
        }
        Await.until(() -> assertThat(pets.metric(slow, "stale")).isOne());
        assertThat(toys.metric(slow, "stale")).isZero();
      }
      silent.start();

      Await.until(
          () -> assertThat(pets.metric(slow, "stale") + pets.metric(silent, "stale")).isZero());
      assertThat(
              slow.metric("cqlgate_index_rescans_total")
                  + silent.metric("cqlgate_index_rescans_total"))
          .isZero();
      pets.awaitCount("*:*", 2001);
    }
  }

  @Test
  void aGatewayThatStopsCleanlyCostsNoRescan() {
    TestGateway survivor = group.start(Map.of("sync.gateway_timeout", "6s"));
    TestGateway leaver = group.start(Map.of());
    try (CqlSession session = survivor.pinnedSessionBuilder().build();
        CqlSession toLeaver = leaver.pinnedSessionBuilder().build()) {
      Table pets = createIndexed(session);
      pets.through(toLeaver).runEach(50, INSERT::formatted);

      leaver.stop();
      pets.commit();

      assertThat(pets.count("*:*")).isEqualTo(50);
      String reports = "SELECT host_id FROM " + group.keyspace() + ".gateways";
      Await.until(() -> assertThat(session.execute(reports)).hasSize(1));
      pets.commit();
      assertThat(pets.metric(survivor, "rescans_total")).isZero();
    }
  }

  @Test
  void aBuildWarnsOfItselfTakesWritesAndResumesAfterARestart() {
    TestGateway gateway = group.start(Map.of("sync.scan_rate", "1500", "sync.threads", "1"));
    Table pets = create(gateway.session());
    pets.through(BACKENDS.session()).runEach(9000, INSERT::formatted);
    pets.run("CREATE SEARCH INDEX ON $T");
    Await.until(
        () -> assertThat(pets.warnings()).singleElement().asString().contains("being built"));
    pets.runEach(200, i -> "DELETE FROM $T WHERE id = " + 45 * i);
    Await.until(() -> assertThat(pets.metric(gateway, "build_progress")).isBetween(0.4, 1.0));

    gateway.stop();
    gateway.start();

    Await.until(pets::commit);
    assertThat(pets.count("*:*")).isEqualTo(8800);
    assertThat(pets.metric(gateway, "rows_scanned_total")).isLessThan(8000);
  }

  private Table create(CqlSession session) {
    return Table.create(session, keyspace + ".pets", "(id int PRIMARY KEY, name text)");
  }

  private Table createIndexed(CqlSession session) {
    Table pets = create(session);
    pets.run("CREATE SEARCH INDEX ON $T");
    Await.until(pets::commit);
    return pets;
  }
}
