package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Expired data leaves the index. Only counts are used, so no search repairs a document. */
class ExpiryIT {
  private static final Backends BACKENDS = Backends.plain();

  private static TestGateway gateway;
  private static String keyspace;

  @BeforeAll
  static void createKeyspace() {
    gateway = BACKENDS.gateway();
    keyspace = BACKENDS.newKeyspace();
  }

  @AfterAll
  static void dropKeyspace() {
    gateway.session().execute("DROP KEYSPACE " + keyspace);
  }

  @Test
  void rowsCellsAndElementsExpire() {
    Table posts =
        create(
                "posts",
                "(blog text, n int, owner text STATIC, body text, tags set<text>,"
                    + " topics set<text> STATIC, PRIMARY KEY (blog, n))")
            .indexed();
    posts.run("INSERT INTO $T (blog, n, body) VALUES ('a', 1, 'row') USING TTL 2");
    posts.run("INSERT INTO $T (blog, n, tags) VALUES ('a', 2, {'lasting'})");
    posts.run("UPDATE $T USING TTL 3 SET body = 'cell' WHERE blog = 'a' AND n = 2");
    posts.run("UPDATE $T USING TTL 2 SET tags = tags + {'first'} WHERE blog = 'a' AND n = 2");
    posts.run("UPDATE $T USING TTL 7 SET tags = tags + {'second'} WHERE blog = 'a' AND n = 2");
    posts.run("UPDATE $T USING TTL 2 SET owner = 'static' WHERE blog = 'a'");
    posts.run("INSERT INTO $T (blog, n, body) VALUES ('b', 1, 'lasting')");
    posts.run("UPDATE $T USING TTL 3 SET topics = {'static'} WHERE blog = 'b'");
    posts.commit();

    posts.awaitCount("body:(row cell) OR tags:(first second) OR owner:static OR topics:static", 0);

    assertThat(posts.count("*:*")).isEqualTo(2);
    assertThat(posts.count("tags:lasting OR body:lasting")).isEqualTo(2);
  }

  @Test
  void rowsThatHaveOnlyTheirKeysExpire() {
    Table seats =
        create("seats", "(hall int, n varint, name text STATIC, guest text, PRIMARY KEY (hall, n))")
            .indexed();
    seats.run("INSERT INTO $T (hall, n) VALUES (1, 1) USING TTL 3");
    seats.run("INSERT INTO $T (hall, n) VALUES (1, 2) USING TTL ?", 3);
    seats.run(
        "INSERT INTO $T (hall, n) VALUES (1, blobAsVarint(0x0003)) IF NOT EXISTS USING TTL 3");
    seats.run("INSERT INTO $T JSON '{\"hall\": 2, \"n\": 1}' USING TTL 3");
    seats.run("INSERT INTO $T (hall, n) VALUES (3, 1) USING TTL 4");
    seats.run("UPDATE $T USING TTL 1 SET guest = 'expires first' WHERE hall = 3 AND n = 1");
    seats.run("INSERT INTO $T (hall, n, guest) VALUES (3, 2, 'deleted') USING TTL 5");
    seats.run("INSERT INTO $T (hall, n) VALUES (4, 1) USING TTL 1");
    seats.run("INSERT INTO $T (hall, n) VALUES (4, 1) USING TTL 7");
    seats.run("INSERT INTO $T (hall, n) VALUES (4, 2) USING TTL 86400");
    seats.run("INSERT INTO $T (hall, n) VALUES (9, 1)");
    seats.run("INSERT INTO $T (hall, n) VALUES (9, 1) USING TTL 1 AND TIMESTAMP 5");
    seats.run("INSERT INTO $T (hall, n) VALUES (9, 2) USING TTL 86400");
    seats.commit();
    seats.run("DELETE guest FROM $T WHERE hall = 3 AND n = 2");
    seats.run("INSERT INTO $T (hall, n) VALUES (4, 2) USING TTL 2");
    seats.commit();

    seats.awaitCount("hall:[1 TO 4]", 0);

    assertThat(seats.count("hall:9")).isEqualTo(2);
    assertThat(seats.verify(gateway).exitCode()).isZero();
  }

  @Test
  void anExpiryOutlastsItsGatewayAndItsCollection() {
    try (GatewayGroup group = BACKENDS.newGroup()) {
      TestGateway writer = group.start(Map.of());
      Table leases =
          Table.create(writer.session(), keyspace + ".leases", "(id int PRIMARY KEY)").indexed();
      leases.runEach(300, "INSERT INTO $T (id) VALUES (%d) USING TTL 12"::formatted);
      leases.run("INSERT INTO $T (id) VALUES (-1)");
      leases.commit();
      writer.close();

      Table later = leases.through(group.start(Map.of()).session());
      later.run("REBUILD SEARCH INDEX ON $T WITH OPTIONS {deleteAll: true}");
      later.commit();

      later.awaitCount("*:*", 1);
      later.run("DROP TABLE $T");
    }
  }

  @Test
  void rowsOlderThanTheIndexExpireWithTheirUnindexedCells() {
    Table visits = create("visits", "(id int PRIMARY KEY, page text, seen int, note text)");
    visits.runEach(30, "INSERT INTO $T (id, seen) VALUES (%d, 1) USING TTL 6"::formatted);
    visits.run("UPDATE $T USING TTL 9 SET note = 'later' WHERE id = 1");
    visits.run("UPDATE $T SET note = 'lasting' WHERE id = 2");
    visits.run("CREATE SEARCH INDEX ON $T WITH COLUMNS page");
    visits.commit();

    visits.awaitCount("*:*", 1);
  }

  @Test
  void rowsOlderThanTheIndexExpireByTheTablesDefault() {
    Table hits = create("hits", "(a int, b int, PRIMARY KEY (a, b)) WITH default_time_to_live = 6");
    hits.runEach(30, i -> "INSERT INTO $T (a, b) VALUES (%d, %d)".formatted(i % 3, i));
    hits.run("INSERT INTO $T (a, b) VALUES (9, 9) USING TTL 0");
    hits.run("CREATE SEARCH INDEX ON $T WITH CONFIG {autoCommitTime: 3600000}");
    hits.commit();

    hits.awaitCount("*:*", 1);
  }

  @Test
  void followsANewDefaultAndANewColumn() {
    Table tokens = create("tokens", "(id int PRIMARY KEY)").indexed();
    tokens.run("INSERT INTO $T (id) VALUES (?)", 1);
    tokens.run("ALTER TABLE $T WITH default_time_to_live = 3");
    tokens.run("INSERT INTO $T (id) VALUES (?)", 2);
    tokens.run("ALTER TABLE $T WITH default_time_to_live = 0");
    tokens.run("ALTER TABLE $T ADD used int");
    tokens.run("UPDATE $T USING TTL 3 SET used = 1 WHERE id = 3");
    tokens.commit();

    tokens.awaitCount("*:*", 1);

    assertThat(tokens.count("id:1")).isOne();
  }

  private static Table create(String name, String definition) {
    return Table.create(gateway.session(), keyspace + "." + name, definition);
  }
}
