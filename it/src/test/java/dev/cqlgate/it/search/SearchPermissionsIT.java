package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A search shows a role no more than a SELECT would. */
class SearchPermissionsIT {
  private static final List<CqlSession> SESSIONS = new ArrayList<>();

  private static TestKeyspace keyspace;
  private static CqlSession stranger;
  private static CqlSession reader;
  private static CqlSession auditor;

  @BeforeAll
  static void createPeople() {
    keyspace = new TestKeyspace(Backends.secured(), Backends.secured().gateway());
    keyspace.run(
        "CREATE TABLE people (id int PRIMARY KEY, name text, town text, illness text MASKED WITH DEFAULT)",
        "CREATE SEARCH INDEX ON people",
        "INSERT INTO people (id, name, illness) VALUES (1, 'ana', 'flu')",
        "COMMIT SEARCH INDEX ON people");
    stranger = logInWith("MODIFY");
    reader = logInWith("SELECT");
    auditor = logInWith("SELECT, UNMASK");
  }

  @AfterAll
  static void drop() {
    SESSIONS.forEach(CqlSession::close);
    keyspace.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM people WHERE solr_query = 'name:ana'",
        "SELECT id FROM people WHERE solr_query = 'name:nobody'",
        "SELECT count(*) FROM people WHERE solr_query = '*:*'",
        "SELECT * FROM people WHERE solr_query = '{\"facet\":{\"field\":\"name\"}}'",
        "SELECT name FROM people WHERE solr_query = '{\"distrib.singlePass\":true}'",
        "SELECT highlight(name) FROM people WHERE textContains(name, 'ana')",
        "SELECT count(*) FROM people WHERE name = 'ana'",
        "EXPLAIN SELECT id FROM people WHERE solr_query = '*:*'",
        "EXPLAIN SELECT id FROM people WHERE id = 1"
      })
  void everyKindOfSearchNeedsSelect(String search) {
    assertThat(reader.execute(search).getColumnDefinitions()).isNotEmpty();
    assertThatThrownBy(() -> stranger.execute(search))
        .isInstanceOf(UnauthorizedException.class)
        .hasMessageContaining("SELECT");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT count(*) FROM people WHERE solr_query = 'illness:flu'",
        "SELECT id FROM people WHERE solr_query = '{\"sort\":\"illness asc\"}'",
        "SELECT id FROM people WHERE solr_query = '{\"facet\":{\"field\":\"illness\"}}'",
        "SELECT highlight(illness) FROM people WHERE solr_query = '*:*'",
        "SELECT id FROM people WHERE illness LIKE 'f%'"
      })
  void usingAMaskedColumnNeedsUnmask(String search) {
    assertThat(auditor.execute(search).all()).hasSize(1);
    assertThatThrownBy(() -> reader.execute(search))
        .isInstanceOf(UnauthorizedException.class)
        .hasMessageContainingAll("UNMASK", "illness");
  }

  @ParameterizedTest
  @ValueSource(strings = {"name:ana", "{\"distrib.singlePass\":true}"})
  void aSelectedColumnIsMaskedAsInAnyRead(String query) {
    String search = "SELECT illness FROM people WHERE solr_query = '" + query + "'";

    assertThat(text(auditor.execute(search))).isEqualTo("flu");
    assertThat(text(reader.execute(search))).isEqualTo("****");
  }

  @Test
  void aRevokeReachesAPreparedSearchOnAnOpenConnection() {
    String role = Names.unique("role");
    CqlSession session = logIn(role, "SELECT, UNMASK");
    PreparedStatement count = session.prepare("SELECT count(*) FROM people WHERE solr_query = ?");
    assertThat(text(session.execute(count.bind("illness:flu")))).isEqualTo("1");

    keyspace.run("REVOKE UNMASK ON people FROM " + role);
    Await.until(
        () ->
            assertThatThrownBy(() -> session.execute(count.bind("illness:flu")))
                .hasMessageContaining("UNMASK"));
    keyspace.run("REVOKE SELECT ON people FROM " + role);
    Await.until(
        () ->
            assertThatThrownBy(() -> session.execute(count.bind("name:ana")))
                .hasMessageContaining("SELECT"));
  }

  @Test
  void aMaskThatIsAddedLaterHoldsForAPreparedSearch() {
    PreparedStatement search = reader.prepare("SELECT count(*) FROM people WHERE town = ?");
    assertThat(text(reader.execute(search.bind("Faro")))).isEqualTo("0");

    keyspace.run("ALTER TABLE people ALTER town MASKED WITH DEFAULT");

    Await.until(
        () ->
            assertThatThrownBy(() -> reader.execute(search.bind("Faro")))
                .hasMessageContainingAll("UNMASK", "town"));
  }

  private static CqlSession logInWith(String permissions) {
    return logIn(Names.unique("role"), permissions);
  }

  private static CqlSession logIn(String role, String permissions) {
    keyspace.run(
        "CREATE ROLE " + role + " WITH LOGIN = true AND PASSWORD = 'secret'",
        "GRANT " + permissions + " ON people TO " + role);
    CqlSession session =
        Backends.secured()
            .gateway()
            .sessionBuilder()
            .withAuthCredentials(role, "secret")
            .withKeyspace(keyspace.name())
            .build();
    SESSIONS.add(session);
    return session;
  }
}
