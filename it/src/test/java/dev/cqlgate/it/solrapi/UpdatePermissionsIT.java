package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestKeyspace;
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
    TableUser reader = TableUser.create(keyspace, "people", "SELECT");
    TableUser writer = TableUser.create(keyspace, "people", "MODIFY");
    TableUser editor = TableUser.create(keyspace, "people", "SELECT, MODIFY");
    TableUser doctor = TableUser.create(keyspace, "people", "SELECT, MODIFY, UNMASK");
    String add =
        "{add: [{id: 1, name: 'ana', illness: 'flu'}, {id: 2, name: 'bo', illness: 'gout'}], ";

    refused(reader, "<commit/>", "MODIFY");
    refused(reader, "[{id: 1, unknown: 1}]", "MODIFY");
    refused(writer, add + "delete: {query: 'name:ana'}}", "SELECT");
    refused(editor, add + "delete: {query: 'illness:flu'}}", "UNMASK");
    assertThat(ids()).isEmpty();

    assertThat(writer.post("update", add + "commit: {}}").statusCode()).isEqualTo(200);
    assertThat(editor.post("update", "{delete: {query: 'name:ana'}}").statusCode()).isEqualTo(200);
    assertThat(ids()).isEqualTo("2");
    assertThat(doctor.post("update", "{delete: {query: 'illness:gout'}}").statusCode())
        .isEqualTo(200);
    assertThat(ids()).isEmpty();
  }

  private static void refused(TableUser role, String body, String permission) {
    HttpResponse<String> reply = role.post("update", body);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(403);
    assertThat(reply.body()).contains(permission, "Nothing was written");
  }

  private static String ids() {
    return TestKeyspace.text(keyspace.execute("SELECT id FROM people"));
  }
}
