package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Cli;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Writes that bypass the gateway, and the two ways to find them. */
class VerifyIT {
  private static final Backends BACKENDS = Backends.plain();
  private static final String PETS = "(id int PRIMARY KEY, name text)";
  private static TestGateway gateway;
  private static String keyspace;
  private static Table pets;

  @BeforeAll
  static void createTable() {
    gateway = BACKENDS.gateway();
    keyspace = BACKENDS.newKeyspace();
    pets = Table.create(gateway.session(), keyspace + ".pets", PETS).indexed();
    pets.runEach(100, "INSERT INTO $T (id, name) VALUES (%d, 'cat')"::formatted);
  }

  @AfterAll
  static void dropKeyspace() {
    gateway.session().execute("DROP KEYSPACE " + keyspace);
  }

  @Test
  void reportsDriftAndRepairsItOnlyWhenAsked() {
    pets.commit();
    Table direct = pets.through(BACKENDS.session());
    direct.run("INSERT INTO $T (id, name) VALUES (100, 'dog')");
    direct.run("DELETE FROM $T WHERE id IN (91, 92)");
    direct.run("UPDATE $T SET name = 'dog' WHERE id IN (93, 94)");
    direct.run("UPDATE $T USING TTL 86400 SET name = 'cat' WHERE id = 95");

    Cli.Result found = pets.verify(gateway);
    assertThat(found.output())
        .contains("100%", "99 rows; 1 missing, 2 extra, 3 stale", "missing: id=100", "--repair");
    assertThat(found.exitCode()).isOne();
    assertThat(pets.count("name:dog")).isZero();

    Cli.Result repaired = pets.verify(gateway, "--repair");
    assertThat(repaired.output()).contains("Repaired: 6");
    assertThat(repaired.exitCode()).isZero();
    assertThat(pets.count("name:dog")).isEqualTo(3);
    assertThat(pets.count("*:*")).isEqualTo(99);
    assertThat(pets.metric(gateway, "drift_repaired_total")).isEqualTo(6);
    assertThat(pets.verify(gateway).exitCode()).isZero();
  }

  @Test
  void takesNoWriteOnItsWayForDrift() {
    AtomicBoolean verified = new AtomicBoolean();
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; !verified.get(); i++) {
                pets.run("UPDATE $T SET name = ? WHERE id = ?", "cat" + i, i % 50);
              }
            });
    try {
      for (int run = 0; run < 5; run++) {
        assertThat(pets.verify(gateway).output()).contains("in step");
      }
    } finally {
      verified.set(true);
      writer.join();
    }
  }

  @Test
  void followsAUserTypeThatGainsAMemberAndTakesThatForNoDrift() {
    gateway.session().execute("CREATE TYPE " + keyspace + ".place (city text)");
    Table trips =
        Table.create(
                gateway.session(),
                keyspace + ".trips",
                "(id int, start frozen<place>, goal place, PRIMARY KEY (id, start))")
            .indexed();
    trips.runEach(
        3, "INSERT INTO $T (id, start, goal) VALUES (%d, {city: 'a'}, {city: 'b'})"::formatted);
    trips.commit();

    gateway.session().execute("ALTER TYPE " + keyspace + ".place ADD zip int");
    trips.run("UPDATE $T SET goal.city = 'c', goal.zip = 1 WHERE id = 0 AND start = {city: 'a'}");
    trips.run("DELETE FROM $T WHERE id = 1 AND start = {city: 'a', zip: null}");
    trips.commit();

    assertThat(trips.count("*:*")).isEqualTo(2);
    assertThat(trips.count("{!tuple}goal.city:c")).isOne();
    assertThat(trips.verify(gateway).output()).contains("in step");
  }

  @Test
  void saysWhyItCannotRun() {
    Cli.Result misspelt = new Table(gateway.session(), keyspace + ".pest").verify(gateway);
    assertThat(misspelt.output()).contains("no search index on", keyspace + ".pets");
    assertThat(misspelt.exitCode()).isEqualTo(2);

    assertThat(new Table(gateway.session(), "pets").verify(gateway).output())
        .contains("keyspace.table");
  }

  @Test
  void aScheduledPassRepairsDriftUnasked() {
    try (GatewayGroup group = BACKENDS.newGroup()) {
      TestGateway watchful = group.start(Map.of("sync.verify_interval", "1s"));
      Table toys = Table.create(watchful.session(), keyspace + ".toys", PETS).indexed();

      toys.through(BACKENDS.session()).run("INSERT INTO $T (id, name) VALUES (1, 'ball')");

      toys.awaitCount("name:ball", 1);
      Await.until(() -> assertThat(toys.metric(watchful, "drift_repaired_total")).isOne());
      toys.run("DROP TABLE $T");
    }
  }
}
