package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** An update may do no more than its role could in CQL. */
class UpdatePermissionsIT {
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createPeople() {
    keyspace = new TestKeyspace(Backends.secured(), Backends.secured().gateway());
    keyspace.run(
        "CREATE TABLE people (id int PRIMARY KEY, name text, illness text MASKED WITH DEFAULT)",
        "CREATE SEARCH INDEX ON people");
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @Test
  void eachCommandNeedsItsPermissionsBeforeAnyRuns() {
    String reader = roleWith("SELECT");
    String writer = roleWith("MODIFY");
    String editor = roleWith("SELECT, MODIFY");
    String doctor = roleWith("SELECT, MODIFY, UNMASK");
    String add =
        "{add: [{id: 1, name: 'ana', illness: 'flu'}, {id: 2, name: 'bo', illness: 'gout'}], ";

    refused(reader, "<commit/>", "MODIFY");
    refused(reader, "[{id: 1, unknown: 1}]", "MODIFY");
    refused(writer, add + "delete: {query: 'name:ana'}}", "SELECT");
    refused(editor, add + "delete: {query: 'illness:flu'}}", "UNMASK");
    assertThat(ids()).isEmpty();

    assertThat(post(writer, add + "commit: {}}").statusCode()).isEqualTo(200);
    assertThat(post(editor, "{delete: {query: 'name:ana'}}").statusCode()).isEqualTo(200);
    assertThat(ids()).isEqualTo("2");
    assertThat(post(doctor, "{delete: {query: 'illness:gout'}}").statusCode()).isEqualTo(200);
    assertThat(ids()).isEmpty();
  }

  private static void refused(String role, String body, String permission) {
    HttpResponse<String> reply = post(role, body);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(403);
    assertThat(reply.body()).contains(permission, "Nothing was written");
  }

  private static String ids() {
    return TestKeyspace.text(keyspace.execute("SELECT id FROM people"));
  }

  private static String roleWith(String permissions) {
    String role = Names.unique("role");
    keyspace.run(
        "CREATE ROLE " + role + " WITH LOGIN = true AND PASSWORD = 'secret'",
        "GRANT " + permissions + " ON people TO " + role);
    return role;
  }

  private static HttpResponse<String> post(String role, String body) {
    URI url = Backends.secured().gateway().url("/solr/" + keyspace.name() + ".people/update");
    return Http.send(
        HttpRequest.newBuilder(url)
            .header("Authorization", Http.basicLogin(role, "secret"))
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }
}
