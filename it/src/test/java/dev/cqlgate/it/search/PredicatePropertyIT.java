package dev.cqlgate.it.search;

import static dev.cqlgate.it.fixture.TestKeyspace.lines;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.it.fixture.TestKeyspace;
import dev.cqlgate.it.search.RandomConditions.Condition;
import dev.cqlgate.it.search.RandomConditions.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Random predicates on random rows find in Solr what a plain Java filter finds. The properties
 * {@code search.seed} and {@code search.tries} give other and longer runs.
 */
class PredicatePropertyIT {
  private static final long SEED = Long.getLong("search.seed", 1);
  private static final int TRIES = Integer.getInteger("search.tries", 400);
  private static final List<String> COLUMNS =
      List.of(
          "id", "label", "small", "ratio", "huge", "cost", "seen", "day", "clock", "flag", "body",
          "tags", "attr_");

  private static TestKeyspace keyspace;
  private static List<Map<String, Object>> rows;

  private final RandomConditions random = new RandomConditions(SEED + 1);

  @BeforeAll
  static void createSamples() {
    keyspace = TestKeyspace.onSharedGateway();
    keyspace.run(
        """
        CREATE TABLE samples (id int PRIMARY KEY, label text, small int, ratio double, huge varint, cost decimal,
          seen timestamp, day date, clock time, flag boolean, body text, tags set<text>, attr_ map<text, int>)""",
        "CREATE SEARCH INDEX ON samples");
    rows = IntStream.range(0, 120).mapToObj(new RandomConditions(SEED)::row).toList();
    keyspace.fill(
        "samples",
        String.join(",", COLUMNS),
        rows.size(),
        id -> COLUMNS.stream().map(rows.get(id)::get).toArray());
  }

  @AfterAll
  static void drop() {
    keyspace.close();
  }

  @Test
  void predicatesMatchWhatAFilterMatches() {
    int matches = 0;
    for (int i = 0; i < TRIES; i++) {
      List<Condition> conditions = random.conditions();
      String cql =
          "SELECT id FROM samples WHERE "
              + conditions.stream().map(Condition::cql).collect(Collectors.joining(" AND "));
      Object[] values =
          conditions.stream().flatMap(condition -> condition.values().stream()).toArray();
      List<String> expected =
          rows.stream()
              .filter(
                  row -> conditions.stream().allMatch(condition -> condition.filter().test(row)))
              .map(row -> row.get("id").toString())
              .toList();

      assertThat(
              lines(
                  keyspace
                      .session()
                      .execute(SimpleStatement.newInstance(cql, values).setPageSize(50))))
          .as("seed %d: %s with %s", SEED, cql, Arrays.toString(values))
          .containsExactlyInAnyOrderElementsOf(expected);
      matches += expected.size();
    }
    assertThat(matches).isGreaterThan(TRIES);
  }

  @Test
  void everyTypeSortsInItsOwnOrder() {
    for (Scalar<?> scalar : random.scalars()) {
      SimpleStatement search =
          SimpleStatement.newInstance(
              "SELECT %1$s FROM samples WHERE %1$s IS NOT NULL ORDER BY %1$s DESC"
                  .formatted(scalar.name()));
      List<Object> values =
          keyspace.session().execute(search.setPageSize(30)).map(row -> row.getObject(0)).all();

      assertThat(values)
          .as(scalar.name())
          .hasSize((int) rows.stream().filter(row -> row.containsKey(scalar.name())).count())
          .isSortedAccordingTo(Collections.reverseOrder(scalar::compare));
    }
  }

  @Test
  void tokenRangesMatchWhatCassandraReads() {
    List<Long> tokens =
        keyspace.execute("SELECT token(id) FROM samples").map(row -> row.getLong(0)).all();
    List<Long> bounds = List.of(Long.MIN_VALUE, tokens.get(3), tokens.get(60), Long.MAX_VALUE);
    List<String> ranges = new ArrayList<>();
    for (long bound : bounds) {
      Stream.of("=", "<", "<=", ">", ">=")
          .forEach(operator -> ranges.add("token(id) " + operator + " " + bound));
      for (long end :
          bounds.stream().filter(end -> end >= bound || end == Long.MIN_VALUE).toList()) {
        ranges.add("token(id) > %d AND token(id) <= %d".formatted(bound, end));
        ranges.add("token(id) >= %d AND token(id) < %d".formatted(bound, end));
      }
    }
    for (String range : ranges) {
      String cql = "SELECT id FROM samples WHERE " + range;

      assertThat(lines(keyspace.execute(cql + " AND solr_query = '*:*' LIMIT 999")))
          .as(range)
          .containsExactlyInAnyOrderElementsOf(lines(keyspace.execute(cql)));
    }
  }
}
