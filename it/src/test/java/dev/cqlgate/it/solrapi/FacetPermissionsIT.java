package dev.cqlgate.it.solrapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No facet or statistic tells of a masked column without UNMASK. */
class FacetPermissionsIT {
  private static final String CLERK = Names.unique("clerk");
  private static final String MANAGER = Names.unique("manager");
  private static TestKeyspace keyspace;

  @BeforeAll
  static void createStaff() {
    keyspace = new TestKeyspace(Backends.secured(), Backends.secured().gateway());
    keyspace.run(
        "CREATE TABLE staff (id int PRIMARY KEY, salary int MASKED WITH DEFAULT)",
        "CREATE SEARCH INDEX ON staff",
        "INSERT INTO staff (id, salary) VALUES (1, 73519)",
        "COMMIT SEARCH INDEX ON staff",
        "CREATE ROLE " + CLERK + " WITH LOGIN = true AND PASSWORD = 'secret'",
        "CREATE ROLE " + MANAGER + " WITH LOGIN = true AND PASSWORD = 'secret'",
        "GRANT SELECT ON staff TO " + CLERK,
        "GRANT SELECT, UNMASK ON staff TO " + MANAGER);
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
    HttpResponse<String> refused = select(CLERK, parameters);

    assertThat(refused.statusCode()).as(refused.body()).isEqualTo(403);
    assertThat(refused.body()).contains("UNMASK").doesNotContain("73519");
    assertThat(select(MANAGER, parameters).body()).contains("73519");
  }

  private static HttpResponse<String> select(String role, String parameters) {
    String path = "/solr/" + keyspace.name() + ".staff/select?q=*:*&rows=0&" + parameters;
    return Http.send(
        HttpRequest.newBuilder(Backends.secured().gateway().url(path))
            .header("Authorization", Http.basicLogin(role, "secret")));
  }
}
