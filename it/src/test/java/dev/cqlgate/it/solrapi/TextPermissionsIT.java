package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No snippet, term or count tells of a masked column without UNMASK. */
class TextPermissionsIT {
  private static TestKeyspace keyspace;
  private static TableUser clerk;
  private static TableUser doctor;

  @BeforeAll
  static void createPeople() {
    keyspace = new TestKeyspace(Backends.secured(), Backends.secured().gateway());
    keyspace.run(
        "CREATE TABLE people (id int PRIMARY KEY, name text, illness text MASKED WITH DEFAULT)",
        "CREATE SEARCH INDEX ON people",
        "INSERT INTO people (id, name, illness) VALUES (1, 'ana', 'ana has gout')",
        "INSERT INTO people (id, name, illness) VALUES (2, 'ana bo', 'gout')",
        "COMMIT SEARCH INDEX ON people");
    clerk = TableUser.create(keyspace, "people", "SELECT");
    doctor = TableUser.create(keyspace, "people", "SELECT, UNMASK");
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select?q=name:ana&fl=id&hl=true&hl.fl=illness",
        "select?q=name:ana&fl=id&hl=true&hl.fl=id&hl.alternateField=illness",
        "select?q=id:1&fl=id&mlt=true&mlt.fl=illness&mlt.mintf=1&mlt.mindf=1&mlt.interestingTerms=list",
        "terms?terms.fl=illness"
      })
  void namingAMaskedColumnNeedsUnmask(String request) {
    HttpResponse<String> refused = clerk.get(request);

    assertThat(refused.statusCode()).as(refused.body()).isEqualTo(403);
    assertThat(refused.body()).contains("UNMASK");
    assertThat(doctor.get(request).body()).contains("gout");
  }

  @ParameterizedTest
  @ValueSource(strings = {"select?q=name:ana&fl=id&hl=true&hl.fl=*", "admin/luke?fl=*"})
  void aPatternLeavesAMaskedColumnOut(String request) {
    HttpResponse<String> reply = clerk.get(request);

    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    assertThat(reply.body()).contains("bo").doesNotContain("gout");
    assertThat(doctor.get(request).body()).contains("gout");
  }
}
