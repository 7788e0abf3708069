package dev.cqlgate.it.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestGateway;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may manage an index, through a gateway whose service account has the documented grants. */
class PermissionsIT {
  private static final String PASSWORD = "pass:word";
  private static final String SERVICE = Names.unique("service");
  private static final String OWNER = Names.unique("owner");
  private static final String READER = Names.unique("reader");
  private static final String STRANGER = Names.unique("stranger");

  private static Backends backends;
  private static GatewayGroup group;
  private static TestGateway gateway;
  private static Operator superuser;
  private static Operator owner;
  private static Operator reader;

  @BeforeAll
  static void start() {
    backends = Backends.secured();
    group = backends.newGroup();
    String keyspace = backends.newKeyspace();
    CqlSession direct = backends.session();
    for (String role : List.of(SERVICE, OWNER, READER, STRANGER)) {
      direct.execute(
          "CREATE ROLE %s WITH LOGIN = true AND PASSWORD = '%s'".formatted(role, PASSWORD));
    }
    Stream.of(
            "CREATE KEYSPACE %s WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}",
            "GRANT CREATE ON KEYSPACE %s TO %s",
            "GRANT SELECT ON KEYSPACE %s TO %s",
            "GRANT MODIFY ON KEYSPACE %s TO %s")
        .forEach(cql -> direct.execute(cql.formatted(group.keyspace(), SERVICE)));
    gateway = group.start(Map.of("cassandra.username", SERVICE, "cassandra.password", PASSWORD));

    superuser = Operator.of(gateway, keyspace, "pets").withPets();
    superuser.run("GRANT SELECT ON $T TO " + SERVICE);
    superuser.run("GRANT SELECT ON $T TO " + READER);
    superuser.run("GRANT ALTER ON KEYSPACE $K TO " + OWNER);
    owner = as(OWNER);
    reader = as(READER);
    owner.run("CREATE SEARCH INDEX ON $T");
    owner.commit();
  }

  @AfterAll
  static void stop() {
    owner.session().close();
    reader.session().close();
    superuser.run("DROP KEYSPACE $K");
    group.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE SEARCH INDEX IF NOT EXISTS ON $T",
        "CREATE CUSTOM INDEX ON $T (name) USING 'com.datastax.bdp.search.solr.Cql3SolrSecondaryIndex'",
        "ALTER SEARCH INDEX SCHEMA ON $T DROP FIELD kg",
        "ALTER SEARCH INDEX CONFIG ON $T SET autoCommitTime = 5",
        "RELOAD SEARCH INDEX ON $T",
        "REBUILD SEARCH INDEX ON $T",
        "COMMIT SEARCH INDEX ON $T",
        "DROP SEARCH INDEX IF EXISTS ON $T",
        "DROP INDEX $K.$K_pets_solr_query_index",
        "ALTER TABLE $T DROP kg"
      })
  void managingNeedsAlter(String cql) {
    assertThatThrownBy(() -> reader.run(cql))
        .isInstanceOf(UnauthorizedException.class)
        .hasMessageContaining("ALTER");
  }

  @Test
  void seeingAnIndexNeedsSelectOrAlterAndItsSizeNeedsSelect() {
    assertThat(reader.file("ACTIVE", "SCHEMA")).isEqualTo(owner.file("ACTIVE", "SCHEMA"));
    assertThat(reader.listing().getLong("documents")).isEqualTo(2);
    assertThat(owner.listing().isNull("documents")).isTrue();
    Operator stranger = as(STRANGER);
    try (CqlSession session = stranger.session()) {
      assertThat(session.execute("LIST SEARCH INDEXES")).isEmpty();
      assertThatThrownBy(() -> stranger.file("PENDING", "CONFIG"))
          .isInstanceOf(UnauthorizedException.class);
    }
  }

  @Test
  void httpNeedsALoginWithTheSamePermissions() {
    String reload = "/solr/admin/cores?action=RELOAD&name=$T";
    String schema = "/solr/resource/$T/schema.xml";
    HttpResponse<String> anonymous = owner.get(reload);
    assertThat(anonymous.statusCode()).isEqualTo(401);
    assertThat(anonymous.headers().firstValue("WWW-Authenticate")).isPresent();
    assertThat(owner.get(schema).statusCode()).isEqualTo(401);
    assertThat(send(owner.request(reload), OWNER, "wrong").statusCode()).isEqualTo(401);

    assertThat(send(owner.request(reload), READER, PASSWORD).statusCode()).isEqualTo(403);
    assertThat(
            send(
                    owner.request(schema).POST(HttpRequest.BodyPublishers.ofString("x")),
                    READER,
                    PASSWORD)
                .statusCode())
        .isEqualTo(403);
    assertThat(send(owner.request(schema), STRANGER, PASSWORD).statusCode()).isEqualTo(403);
    assertThat(send(owner.request("/solr/admin/cores"), STRANGER, PASSWORD).body())
        .contains("responseHeader")
        .doesNotContain("pets");
    assertThat(send(owner.request(schema), READER, PASSWORD).body())
        .isEqualTo(owner.file("ACTIVE", "SCHEMA"));

    assertThat(owner.dsetool("reload_core $T").err()).contains("-l ROLE -p PASSWORD");
    assertThat(owner.dsetool("-l %s -p %s reload_core $T".formatted(OWNER, PASSWORD)).exitCode())
        .isZero();
  }

  @Test
  void theServiceAccountNeedsNoCreateAfterTheFirstStart() {
    superuser.run("REVOKE CREATE ON KEYSPACE %s FROM %s".formatted(group.keyspace(), SERVICE));
    group.start(Map.of("cassandra.username", SERVICE, "cassandra.password", PASSWORD)).close();
    superuser.run("UPDATE $T USING TTL 900 SET note = 'bold' WHERE id = 1");
    owner.run("REBUILD SEARCH INDEX ON $T");
    owner.commit();
    assertThat(reader.find("note:bold")).containsExactly(1);
  }

  @Test
  void aGroupFromBeforeTheTableOfExpiriesStartsWithoutCreateAndSaysWhatToGrant() {
    try (GatewayGroup old = backends.newGroup()) {
      old.start(Map.of()).close();
      Stream.of(
              "DROP TABLE %s.expiries",
              "GRANT SELECT ON KEYSPACE %s TO %s", "GRANT MODIFY ON KEYSPACE %s TO %s")
          .forEach(cql -> backends.session().execute(cql.formatted(old.keyspace(), SERVICE)));

      TestGateway upgraded =
          old.startProcess(Map.of("cassandra.username", SERVICE, "cassandra.password", PASSWORD));

      assertThat(upgraded.output()).contains("expiries", "GRANT CREATE");
    }
  }

  @Test
  void theTtlOfAMaskedColumnNeedsNoUnmask() {
    Operator codes = Operator.of(gateway, superuser.keyspace(), "codes");
    codes.run("CREATE TABLE $T (id int PRIMARY KEY, note text, code text MASKED WITH mask_null())");
    codes.run("GRANT SELECT ON $T TO " + SERVICE);
    Await.until(() -> codes.run("CREATE SEARCH INDEX ON $T WITH COLUMNS note"));
    codes.run("UPDATE $T SET code = 'lasting' WHERE id = 1");
    codes.run("UPDATE $T USING TTL 3 SET code = 'brief' WHERE id = 2");
    codes.commit();

    String count = "SELECT count(*) FROM $T WHERE solr_query = '*:*'";
    Await.until(() -> assertThat(codes.run(count).one().getLong(0)).isOne());
  }

  @Test
  void aGrantThatTheServiceAccountLacksIsNamed() {
    Operator secrets = Operator.of(gateway, superuser.keyspace(), "secrets").withPets();
    secrets.refused("CREATE SEARCH INDEX ON $T", "GRANT SELECT ON");
    secrets.run("GRANT SELECT ON $T TO " + SERVICE);
    Await.until(() -> secrets.run("CREATE SEARCH INDEX ON $T"));

    secrets.run("ALTER TABLE $T ALTER note MASKED WITH DEFAULT");
    secrets.refused("SELECT id FROM $T WHERE solr_query = 'note:shy'", "GRANT UNMASK ON");
    secrets.refused("RELOAD SEARCH INDEX ON $T", "GRANT UNMASK ON");
    secrets.run("INSERT INTO $T (id, note) VALUES (3, 'shy')");
    secrets.run("GRANT UNMASK ON $T TO " + SERVICE);
    Await.until(() -> secrets.run("RELOAD SEARCH INDEX ON $T"));
    secrets.commit();
    assertThat(secrets.find("note:shy")).containsExactly(1, 3);
  }

  @Test
  void aGatewayThatMayNotMakeItsKeyspaceSaysWhatToGrant() {
    try (GatewayGroup unprepared = backends.newGroup()) {
      assertThatThrownBy(
              () ->
                  unprepared.start(
                      Map.of("cassandra.username", SERVICE, "cassandra.password", PASSWORD)))
          .isInstanceOf(StartupException.class)
          .hasMessageContainingAll(unprepared.keyspace(), "CREATE, SELECT and MODIFY");
    }
  }

  private static Operator as(String role) {
    return superuser.through(
        gateway, gateway.pinnedSessionBuilder().withAuthCredentials(role, PASSWORD).build());
  }

  private static HttpResponse<String> send(
      HttpRequest.Builder request, String role, String password) {
    return Http.send(request.header("Authorization", Http.basicLogin(role, password)));
  }
}
