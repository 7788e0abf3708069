package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Pause;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.localstack.ChildJvm;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Seeded random writes through two gateways, to three Cassandra nodes and two Solr nodes, while
 * each kind of process is killed and paused in turn. In the end the table must hold the
 * acknowledged writes, and each index must match its table, without a repair.
 */
@Tag("stress")
class ModelIT {
  private static final long SEED = Long.getLong("model.seed", 1);
  private static final int WRITES = Integer.getInteger("model.writes", 12_000);
  private static final int FAULTS = Integer.getInteger("model.faults", 6);
  private static final Duration TIMEOUT = Duration.ofMinutes(10);
  private static final Map<String, String> SETTINGS =
      Map.of(
          "sync.gateway_timeout",
          "1h",
          "sync.verify_interval",
          "0",
          "index.shards",
          "2",
          "index.replicas",
          "2");

  private final Backends backends = Backends.startKillable();
  private final String keyspace = backends.newKeyspace();
  private final GatewayGroup group = backends.newGroup();
  private final List<TestGateway> gateways =
      List.of(group.startProcess(SETTINGS), group.startProcess(SETTINGS));
  private final List<CqlSession> sessions =
      gateways.stream().map(gateway -> gateway.pinnedSessionBuilder().build()).toList();
  private final Random plot = new Random(SEED);
  private final Ledger model = new Ledger();
  private final Traffic traffic =
      new Traffic(new RandomWrites(new Random(SEED), keyspace, model), new Random(SEED));

  @AfterEach
  void stop() {
    try (backends;
        group) {
      sessions.forEach(CqlSession::close);
    }
  }

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS) // for the long run
  void tablesKeepTheirWritesAndIndexesMatchThemAfterFaults() {
    Table posts =
        create(
            "posts",
            "(blog int, n int, owner text STATIC, body text, tags set<text>, PRIMARY KEY (blog, n))");
    Table items = create("items", "(id uuid PRIMARY KEY, body text)");
    Table leases = create("leases", "(id int PRIMARY KEY, body text, tags set<text>)");
    Table ledger = create("ledger", Ledger.DEFINITION);
    List<Table> all = List.of(posts, items, leases, ledger);
    // A driver that ignores its other hosts does not wait for their schemas.
    Await.until(() -> assertThat(backends.session().checkSchemaAgreement()).isTrue());
    int share = WRITES / (FAULTS + 1) + 1;

    // Builds come first, since each would repair what earlier faults had broken.
    traffic.send(share / 3, sessions);
    List.of(posts, items, leases).forEach(table -> table.run("CREATE SEARCH INDEX ON $T"));
    ledger.run("CREATE SEARCH INDEX ON $T WITH COLUMNS book, n, tags");
    traffic.send(share / 3, sessions);
    posts.run("REBUILD SEARCH INDEX ON $T");
    traffic.send(share / 3 + 2, sessions);
    all.forEach(table -> Await.within(TIMEOUT, table::commit));
    for (int fault = 0; fault < FAULTS; fault++) {
      writeAround(fault, share);
    }
    traffic.awaitReplies();

    long modelled = model.assertMatches(ledger.through(backends.session()));
    AtomicInteger rows = new AtomicInteger();
    // Writes that were cut off, or read without a replica, are read again some time later.
    for (Table table : all) {
      Await.within(
          TIMEOUT,
          () -> {
            table.commit();
            rows.addAndGet(
                Oracle.assertMatches(table.through(sessions.get(1)), backends.session()));
          });
    }
    for (TestGateway gateway : gateways) {
      assertNoLoss(gateway);
      List.of(posts, items, ledger)
          .forEach(
              table ->
                  assertThat(table.metric(gateway, "rescans_total")).as(table.name()).isZero());
    }
    assertThat(traffic.acknowledged()).isGreaterThanOrEqualTo(WRITES);
    System.out.printf(
        "Seed %d: %d writes acknowledged, %d cut off, %d faults; the table holds %d modelled writes, and %d rows match their documents.%n",
        SEED, traffic.acknowledged(), traffic.failed(), FAULTS, modelled, rows.get());
  }

  /** Six faults make a round: a gateway, Solr and Cassandra are each killed, and then paused. */
  private void writeAround(int fault, int writes) {
    int before = 1 + plot.nextInt(writes / 2);
    int during = 1 + plot.nextInt(writes / 4);
    int round = fault / 6 + 1;
    traffic.send(before, sessions);
    TestGateway gateway = gateways.get(round % 2);
    ChildJvm victim =
        List.of(gateway.process(), backends.solrNode(round % 2), backends.cassandraNode(round % 3))
            .get(fault % 3);
    boolean killed = fault % 6 < 3;
    CompletableFuture<Void> back;
    if (killed) {
      victim.kill();
      assertNoLoss(gateway);
      back = CompletableFuture.runAsync(victim::start);
    } else {
      Pause pause = Pause.of(victim);
      back =
          CompletableFuture.runAsync(
              pause::close,
              CompletableFuture.delayedExecutor(8 + plot.nextInt(12), TimeUnit.SECONDS));
    }
    traffic.send(
        during,
        killed && victim == gateway.process() ? List.of(sessions.get(1 - round % 2)) : sessions);
    back.join();
    sessions.forEach(session -> Await.until(() -> session.execute("SELECT key FROM system.local")));
    traffic.send(writes - before - during, sessions);
  }

  private static void assertNoLoss(TestGateway gateway) {
    assertThat(gateway.output()).doesNotContain("will be repaired", "has lost", "ERROR");
  }

  private Table create(String name, String definition) {
    return Table.create(
        sessions.get(0), keyspace + "." + name, definition + " WITH speculative_retry = 'ALWAYS'");
  }
}
