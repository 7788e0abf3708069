package dev.cqlgate.it.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.SolrTap;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Changes to an index that bypass the gateway, or happen while Solr or the gateway is down. */
class MaintenanceIT {
  private static Backends backends;
  private static SolrTap tap;
  private static TcpProxy toSolr;
  private static GatewayGroup group;
  private static TestGateway gateway;
  private static String keyspace;

  @BeforeAll
  static void start() {
    backends = Backends.plain();
    tap = new SolrTap(backends.solrUrls().get(0));
    toSolr = TcpProxy.to(URI.create(tap.url()));
    group = backends.newGroup();
    gateway =
        group.start(
            Map.of(
                "solr.urls",
                toSolr.solrUrl(),
                "index.check_interval",
                "500ms",
                "dseTypeMappingVersion",
                "1"));
    keyspace = backends.newKeyspace();
  }

  @AfterAll
  static void stop() {
    group.close();
    toSolr.close();
    tap.close();
    backends.session().execute("DROP KEYSPACE " + keyspace);
  }

  @Test
  void aCollectionThatSolrLeftHalfMadeIsReplaced() {
    Operator pets = Operator.of(gateway, keyspace, "half").withPets();
    SolrView solr = new SolrView(backends.solrUrls().get(0), pets);
    try (SolrTap.Hold creation = tap.holdCreation()) {
      Await.until(() -> pets.run("CREATE SEARCH INDEX IF NOT EXISTS ON $T"));
      creation.awaitCaught();
      for (String name : solr.configSets()) {
        solr.admin(
            "collections?action=CREATE&numShards=1&createNodeSet=EMPTY&name=%s&collection.configName=%1$s"
                .formatted(name));
      }
    }
    pets.commit();
    assertThat(pets.find("name:cat")).containsExactly(1);
  }

  @Test
  void theOldCollectionAnswersAndTakesWritesWhileARebuildIsStuck() {
    Operator pets = indexed("stuck");
    try (SolrTap.Hold creation = tap.holdCreation()) {
      pets.run("REBUILD SEARCH INDEX ON $T");
      creation.awaitCaught();
      assertThat(pets.listing().getString("state")).isEqualTo("rebuilding");
      assertThat(pets.dsetool("core_indexing_status $T").out()).contains("INDEXING, 0% complete");
      for (int id = 3; id <= 4; id++) {
        int cats = id - 1;
        pets.run("INSERT INTO $T (id, name) VALUES (" + id + ", 'new cat')");
        Await.until(() -> assertThat(pets.count("name:cat")).isEqualTo(cats));
      }
      assertThat(pets.listing().getString("state")).isEqualTo("rebuilding");
    }
    pets.commit();
    assertThat(pets.find("name:cat")).containsExactly(1, 3, 4);
  }

  @Test
  void aLostCollectionIsBuiltAgain() {
    Operator pets = indexed("lost");
    SolrView solr = new SolrView(backends.solrUrls().get(0), pets);
    String lost = solr.awaitOnlyCollection();
    // The maintenance loop may put the alias back, and Solr deletes no collection that has one.
    Await.until(
        () -> {
          solr.admin("collections?action=DELETEALIAS&name=" + pets.core());
          solr.admin("collections?action=DELETE&name=" + lost);
          assertThat(solr.collections()).doesNotContain(lost);
        });
    Await.until(() -> assertThat(pets.find("name:cat")).containsExactly(1));
  }

  @Test
  void aColumnDroppedPastTheGatewayBreaksTheIndexUntilItsSchemaIsCorrected() {
    Operator pets = indexed("broken");
    pets.through(gateway, backends.session()).run("ALTER TABLE $T DROP kg");
    Await.until(() -> assertThat(pets.listing().getString("state")).isEqualTo("broken"));
    pets.refused("SELECT id FROM $T WHERE solr_query = 'name:cat'", "no longer fits", "kg");
    assertThat(pets.dsetool("core_indexing_status $T").out()).contains("FAILED");
    pets.run("INSERT INTO $T (id, name) VALUES (3, 'unwatched cat')");

    pets.run("ALTER SEARCH INDEX SCHEMA ON $T DROP FIELD kg");
    pets.run("RELOAD SEARCH INDEX ON $T");
    pets.commit();
    assertThat(pets.find("name:cat")).containsExactly(1, 3);
  }

  @Test
  void aGatewayWithAnotherDefaultMappingLeavesAnIndexAsItIs() {
    Operator pets = Operator.of(gateway, keyspace, "mapped").withPets();
    pets.upload("schema.xml", Operator.wholeNames());
    pets.upload("solrconfig.xml", "<config/>");
    assertThat(pets.dsetool("create_core $T reindex=true").exitCode()).isZero();
    try (TestGateway other = group.start(Map.of("dseTypeMappingVersion", "0"));
        CqlSession session = other.pinnedSessionBuilder().build()) {
      Operator elsewhere = pets.through(other, session);
      elsewhere.run("RELOAD SEARCH INDEX ON $T");
      elsewhere.commit();
      assertThat(elsewhere.listing().getInt("mapping_version")).isEqualTo(1);
      assertThat(elsewhere.find("id:[2 TO 10]")).containsExactly(2);
    }
  }

  @Test
  void withoutSolrAnIndexCanBeEditedAndDroppedButNotMade() {
    Operator pets = indexed("outage");
    toSolr.cut();
    try {
      pets.run("ALTER SEARCH INDEX SCHEMA ON $T DROP FIELD note");
      assertThat(pets.get("/solr/admin/cores?action=RELOAD&name=$T").statusCode()).isEqualTo(503);
      assertThat(pets.file("ACTIVE", "SCHEMA")).contains("\"note\"");
      assertThat(pets.listing().getString("notes")).contains("Solr");
      pets.run("DROP SEARCH INDEX ON $T");
      assertThatThrownBy(() -> pets.run("CREATE SEARCH INDEX ON $T")).hasMessageContaining("Solr");
      assertThat(pets.run("LIST SEARCH INDEXES ON $T")).isEmpty();
    } finally {
      toSolr.restore();
    }
    SolrView solr = new SolrView(backends.solrUrls().get(0), pets);
    Await.until(() -> assertThat(solr.collections()).isEmpty());
  }

  private static Operator indexed(String name) {
    Operator pets = Operator.of(gateway, keyspace, name).withPets();
    // The gateway may not have recovered from an earlier test's outage yet.
    Await.until(() -> pets.run("CREATE SEARCH INDEX IF NOT EXISTS ON $T"));
    pets.commit();
    return pets;
  }
}
