package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No facet or statistic tells of a masked column without UNMASK. */
class FacetPermissionsIT {
  private static TableUser clerk;
  private static TableUser manager;
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createStaff() {
    keyspace = new TestKeyspace(Backends.secured(), Backends.secured().gateway());
    keyspace.run(
        "CREATE TABLE staff (id int PRIMARY KEY, salary int MASKED WITH DEFAULT)",
        "CREATE SEARCH INDEX ON staff",
        "INSERT INTO staff (id, salary) VALUES (1, 73519)",
        "COMMIT SEARCH INDEX ON staff");
    clerk = TableUser.create(keyspace, "staff", "SELECT");
    manager = TableUser.create(keyspace, "staff", "SELECT, UNMASK");
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "facet=true&facet.field=salary",
        "stats=true&stats.field=id&stats.facet=salary",
        "json.facet.top=%22max(salary)%22"
      })
  void aMaskedColumnNeedsUnmask(String parameters) {
    String request = "select?q=*:*&rows=0&" + parameters;
    HttpResponse<String> refused = clerk.get(request);

    assertThat(refused.statusCode()).as(refused.body()).isEqualTo(403);
    assertThat(refused.body()).contains("UNMASK").doesNotContain("73519");
    assertThat(manager.get(request).body()).contains("73519");
  }
}
