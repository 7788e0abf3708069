package dev.cqlgate.it.writes;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded range deletes over every type of clustering column, in both orders. Cassandra is the
 * oracle.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RangeDeletesIT {
  private static final int PARTITIONS = 24;
  private static final String LONG = "x".repeat(31);
  private static final List<String> LOWER = List.of(">", ">=");
  private static final List<String> UPPER = List.of("<", "<=");

  private final Backends backends = Backends.plain();
  private final CqlSession session = backends.gateway().session();
  private final String keyspace = backends.newKeyspace();

  @AfterAll
  void drop() {
    session.execute("DROP KEYSPACE " + keyspace);
  }

  /** Each table has three of the types as its clustering columns. */
  static Stream<Map<String, List<String>>> tables() {
    String time = "-0000-1000-%s-000000000000";
    return Stream.of(
        columns(
            "int",
            "-7|0|3|256|blobAsInt(0x)",
            "text",
            "''|'a'|'é'|'$'|'$a'|'$ab'|'$b'".replace("$", LONG),
            "double",
            "-1.5|-0.0|0.0|2e9|NaN|-Infinity"),
        columns(
            "timeuuid",
            String.join(
                "|",
                "00000001" + time.formatted("8000"),
                "00000001" + time.formatted("0001"),
                "ffffffff" + time.formatted("8000"),
                "00000000-0001-1000-8000-000000000000"),
            "decimal",
            "-1.25|-1.2|0|1.0|1.25|100",
            "date",
            "'1969-12-31'|'1970-01-01'|'2024-02-29'"),
        columns(
            "uuid",
            "ffffffff-0000-1000-8000-000000000000|00000000-0001-1000-8000-000000000000|00000000-0000-4000-8000-000000000000|f0000000-0000-4000-0000-000000000000",
            "varint",
            "-300|-1|0|255|99999999999999999999",
            "inet",
            "'10.0.0.1'|'200.0.0.1'|'::1'"),
        columns(
            "frozen<tuple<int, text>>",
            "(1, 'b')|(-1, 'a')|(1, 'a')",
            "timestamp",
            "-5|0|'2024-01-01'",
            "blob",
            "0x00|0x0000|0x7f|0x80"),
        columns("boolean", "false|true", "float", "-2.5|0.5|Infinity", "smallint", "-300|-1|2|300"),
        columns(
            "time",
            "'00:00:01'|'12:00:00'|'23:59:59.999'",
            "bigint",
            "-9000000000|-1|9000000000",
            "tinyint",
            "-128|0|127"));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void theIndexLosesExactlyTheRowsThatTheTableDoes(Map<String, List<String>> columns) {
    Random random = new Random(columns.keySet().hashCode());
    List<String> types = List.copyOf(columns.keySet());
    List<List<String>> values = List.copyOf(columns.values());
    IntFunction<String> any = column -> pick(random, values.get(column));
    String table = keyspace + "." + Names.unique("t");
    session.execute(
        "CREATE TABLE %s (p int, c0 %s, c1 %s, c2 %s, v int, PRIMARY KEY (p, c0, c1, c2)) WITH CLUSTERING ORDER BY (c0 %s, c1 %s, c2 %s)"
            .formatted(
                table,
                types.get(0),
                types.get(1),
                types.get(2),
                order(random),
                order(random),
                order(random)));
    List<String> inserts = new ArrayList<>();
    for (int i = 0; i < 60 * PARTITIONS; i++) {
      inserts.add(
          "INSERT INTO %s (p, c0, c1, c2, v) VALUES (%s, %s, %s, %s, 1)"
              .formatted(table, i % PARTITIONS, any.apply(0), any.apply(1), any.apply(2)));
    }
    runAll(backends.session(), inserts);
    session.execute("CREATE SEARCH INDEX ON " + table + " WITH COLUMNS v");
    session.execute("COMMIT SEARCH INDEX ON " + table);

    List<String> deletes =
        IntStream.range(0, 3 * PARTITIONS)
            .mapToObj(
                i ->
                    "DELETE FROM %s WHERE p = %s AND %s"
                        .formatted(table, i % PARTITIONS, range(random, any)))
            .toList();
    runAll(session, deletes);
    session.execute("COMMIT SEARCH INDEX ON " + table);

    long rows = backends.session().execute("SELECT count(*) FROM " + table).one().getLong(0);
    assertThat(
            session
                .execute("SELECT count(*) FROM " + table + " WHERE solr_query = '*:*'")
                .one()
                .getLong(0))
        .isEqualTo(rows)
        .isBetween(1L, 50L * PARTITIONS);
  }

  private static String range(Random random, IntFunction<String> any) {
    int column = random.nextInt(3);
    List<String> relations = new ArrayList<>();
    IntStream.range(0, column)
        .forEach(equal -> relations.add("c" + equal + " = " + any.apply(equal)));
    boolean tuples = column < 2 && random.nextBoolean();
    String shared = any.apply(column);
    for (List<String> operators :
        List.of(List.of(LOWER), List.of(UPPER), List.of(LOWER, UPPER)).get(random.nextInt(3))) {
      String operator = pick(random, operators);
      relations.add(
          tuples
              ? "(c%s, c%s) %s (%s, %s)"
                  .formatted(
                      column,
                      column + 1,
                      operator,
                      random.nextBoolean() ? shared : any.apply(column),
                      any.apply(column + 1))
              : "c%s %s %s".formatted(column, operator, any.apply(column)));
    }
    return String.join(" AND ", relations);
  }

  private static void runAll(CqlSession on, List<String> statements) {
    for (int first = 0; first < statements.size(); first += 72) {
      statements.subList(first, first + 72).stream()
          .map(cql -> on.executeAsync(cql).toCompletableFuture())
          .toList()
          .forEach(CompletableFuture::join);
    }
  }

  private static String order(Random random) {
    return pick(random, List.of("ASC", "DESC"));
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Map<String, List<String>> columns(String... typesAndValues) {
    Map<String, List<String>> columns = new LinkedHashMap<>();
    for (int i = 0; i < typesAndValues.length; i += 2) {
      columns.put(typesAndValues[i], List.of(typesAndValues[i + 1].split("\\|", -1)));
    }
    return columns;
  }
}
