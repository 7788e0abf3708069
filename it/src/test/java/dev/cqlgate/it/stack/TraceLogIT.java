package dev.cqlgate.it.stack;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TraceLogIT {
  private static final Pattern STEP = Pattern.compile("TRACE (\\w+): (cql-\\d+/\\d+) ");

  @Test
  void aRequestsIdLeadsThroughItsStepsAndNoValueIsLogged() {
    Backends backends = Backends.plain();
    String table = backends.newKeyspace() + ".notes";
    try (GatewayGroup group = backends.newGroup()) {
      TestGateway gateway =
          group.startProcess(Map.of("log_level", "trace", "search.slow_threshold", "1h"));
      CqlSession session = gateway.session();
      session.execute("CREATE TABLE " + table + " (id text PRIMARY KEY, body text)");
      session.execute("CREATE SEARCH INDEX ON " + table);
      session.execute(
          "INSERT INTO " + table + " (id, body) VALUES ('confidential', 'confidential')");
      session.execute("COMMIT SEARCH INDEX ON " + table);
      assertThat(
              session.execute("SELECT * FROM " + table + " WHERE solr_query = 'body:confidential'"))
          .hasSize(1);

      Await.until(
          () ->
              assertThat(loggersByRequest(gateway.output()))
                  .contains(
                      Set.of("CqlExchange", "WriteService"),
                      Set.of("CqlExchange", "SearchService", "SolrSearcher", "FetchQueries")));
      assertThat(gateway.output()).doesNotContain("confidential");
    }
  }

  private static Collection<Set<String>> loggersByRequest(String log) {
    return STEP.matcher(log)
        .results()
        .collect(
            Collectors.groupingBy(
                step -> step.group(2),
                Collectors.mapping(step -> step.group(1), Collectors.toSet())))
        .values();
  }
}
