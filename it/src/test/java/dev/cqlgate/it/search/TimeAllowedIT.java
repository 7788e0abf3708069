package dev.cqlgate.it.search;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.cql.ExecutionInfo;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Lets the time run out at every step of a search. Solr breaks off a reply that it is writing then,
 * and a coordinator relays that as an error with the shard's status, which may be 200.
 */
@Tag("stress")
class TimeAllowedIT {
  private static final int ROWS = 3_000;
  private static final int LONGEST_MILLIS = 60;
  private static final String SEARCH =
      "SELECT id FROM items WHERE solr_query = '{\"timeAllowed\":%s,\"shards.tolerant\":%s,\"distrib.singlePass\":true}' LIMIT "
          + ROWS;

  @ParameterizedTest
  @ValueSource(strings = {"1", "3"})
  void aSearchIsWholeOrSaysThatItRanOut(String shards) {
    Backends backends = Backends.plain();
    try (GatewayGroup group = backends.newGroup();
        TestKeyspace keyspace =
            new TestKeyspace(backends, group.start(Map.of("index.shards", shards)))) {
      keyspace.run("CREATE TABLE items (id int PRIMARY KEY)", "CREATE SEARCH INDEX ON items");
      keyspace.fill("items", "id", ROWS, id -> new Object[] {id});

      for (int millis = 1; millis <= LONGEST_MILLIS; millis++) {
        try {
          assertThat(keyspace.execute(SEARCH.formatted(millis, false)).all().size())
              .isEqualTo(ROWS);
        } catch (InvalidQueryException ranOut) {
          assertThat(ranOut).hasMessageContaining("ran out of its timeAllowed");
        }
        ResultSet tolerant = keyspace.execute(SEARCH.formatted(millis, true));
        if (tolerant.all().size() < ROWS) {
          assertThat(tolerant.getExecutionInfos())
              .flatMap(ExecutionInfo::getWarnings)
              .anyMatch(warning -> warning.contains("partial"));
        }
      }
    }
  }
}
