package dev.cqlgate.it.writes;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.cql.BoundStatementBuilder;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.data.ByteUtils;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Resources;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/**
 * Every spelling of a key leads the indexer to the row that Cassandra wrote. One table has each
 * type in its partition key and again in its clustering, and the number {@code n} gives each write
 * a row of its own.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KeySpellingsIT {
  private static final String JSON = "json ";

  private final Map<String, List<String>> spellings = readSpellings();
  private final List<String> types = List.copyOf(spellings.keySet());
  private final String columns = eachType(type -> "p" + type + ", c" + type);
  private final TestGateway gateway = Backends.plain().gateway();
  private final TestKeyspace keyspace = TestKeyspace.onSharedGateway();
  private final CqlSession session = keyspace.session();
  private final List<ByteBuffer> fillers = new ArrayList<>();
  private int nextRow = 1;

  @BeforeAll
  void createTheTable() {
    session.execute("CREATE TYPE place (city text, \"Zip\" int, tags frozen<set<text>>)");
    session.execute(
        "CREATE FUNCTION shout(word text) CALLED ON NULL INPUT RETURNS text LANGUAGE java"
            + " AS 'return word + Math.random();'");
    session.execute(
        "CREATE TABLE keys (n int, %s, PRIMARY KEY ((n, %s), %s)) WITH CLUSTERING ORDER BY (%s)"
            .formatted(
                eachType(type -> "p%d %s, c%1$d %2$s".formatted(type, types.get(type))),
                eachType(type -> "p" + type),
                eachType(type -> "c" + type),
                eachType(type -> "c" + type + (type % 2 == 0 ? " DESC" : " ASC"))));
    session.execute(insert(0, eachType(type -> terms(type).get(0) + ", " + terms(type).get(0))));
    Row first = session.execute("SELECT * FROM keys").one();
    IntStream.range(0, types.size()).forEach(type -> fillers.add(first.getBytesUnsafe("p" + type)));
    session.execute("CREATE SEARCH INDEX ON keys WITH COLUMNS n");
    session.execute("COMMIT SEARCH INDEX ON keys");
  }

  @AfterAll
  void dropTheKeyspace() {
    keyspace.close();
  }

  @Test
  void termsInSimpleStatements() {
    assertIndexed(this::terms, (row, type, term) -> session.execute(withTerm(row, type, term)));
  }

  @Test
  void termsInPreparedStatements() {
    assertIndexed(
        this::terms,
        (row, type, term) -> {
          SimpleStatement insert = withTerm(row, type, term);
          BoundStatementBuilder bound = session.prepare(insert.getQuery()).boundStatementBuilder();
          for (int i = 0; i < insert.getPositionalValues().size(); i++) {
            bound = bound.setBytesUnsafe(i, (ByteBuffer) insert.getPositionalValues().get(i));
          }
          session.execute(bound.build());
        });
  }

  @Test
  void valuesInJson() {
    assertIndexed(
        this::jsonValues,
        (row, type, value) -> {
          String members =
              eachType(
                  each ->
                      "\"p%d\": %s, \"C%1$d\": %2$s"
                          .formatted(each, each == type ? value : jsonValues(each).get(0)));
          session.execute("INSERT INTO keys JSON ?", "{\"n\": " + row + ", " + members + "}");
        });
  }

  private interface Write {
    void run(int row, int type, String spelling);
  }

  private void assertIndexed(IntFunction<List<String>> spellingsOfType, Write write) {
    Map<Integer, String> missing = new TreeMap<>();
    double rescans = gateway.metric("cqlgate_writes_rescans_total");
    for (int type = 0; type < types.size(); type++) {
      for (String spelling : spellingsOfType.apply(type)) {
        int row = nextRow++;
        missing.put(row, types.get(type) + " " + spelling);
        try {
          write.run(row, type, spelling);
        } catch (DriverException refused) {
          missing.merge(row, " was refused: " + refused.getMessage(), String::concat);
        }
      }
    }
    session.execute("COMMIT SEARCH INDEX ON keys");
    session
        .execute("SELECT n FROM keys WHERE solr_query = '*:*' LIMIT 10000")
        .forEach(row -> missing.remove(row.getInt("n")));
    assertThat(missing.values()).as("spellings whose row is not found").isEmpty();
    assertThat(gateway.metric("cqlgate_writes_rescans_total")).as("rescans").isEqualTo(rescans);
  }

  /** The columns of the other types get markers, among which the term's own must be counted. */
  private SimpleStatement withTerm(int row, int type, String spelling) {
    String[] parts = spelling.split(" <- ", -1);
    List<Object> values = new ArrayList<>();
    for (int column = 0; column < types.size() * 2; column++) {
      if (column / 2 == type) {
        Arrays.stream(parts).skip(1).map(ByteUtils::fromHexString).forEach(values::add);
      } else {
        values.add(fillers.get(column / 2));
      }
    }
    return SimpleStatement.newInstance(
        insert(row, eachType(each -> each == type ? parts[0] + ", " + parts[0] : "?, ?")),
        values.toArray());
  }

  private String insert(int row, String terms) {
    return "INSERT INTO keys (n, " + columns + ") VALUES (" + row + ", " + terms + ")";
  }

  private String eachType(IntFunction<String> part) {
    return IntStream.range(0, types.size()).mapToObj(part).collect(joining(", "));
  }

  private List<String> terms(int type) {
    return spellings.get(types.get(type)).stream().filter(line -> !line.startsWith(JSON)).toList();
  }

  private List<String> jsonValues(int type) {
    return spellings.get(types.get(type)).stream()
        .filter(line -> line.startsWith(JSON))
        .map(line -> line.substring(JSON.length()))
        .toList();
  }

  private static Map<String, List<String>> readSpellings() {
    Map<String, List<String>> spellings = new LinkedHashMap<>();
    List<String> ofType = new ArrayList<>();
    for (String line : Resources.lines(KeySpellingsIT.class, "key-spellings.txt")) {
      if (line.startsWith(" ")) {
        ofType.add(line.strip());
      } else {
        ofType = new ArrayList<>();
        spellings.put(line, ofType);
      }
    }
    return spellings;
  }
}
