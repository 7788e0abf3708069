package dev.cqlgate.it.writes;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.servererrors.QueryValidationException;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;

/** After each kind of write, sent in each way, the index matches the table. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KindsOfWriteIT {
  /**
   * Each runs on a partition of its own, whose key is bound to every {@code ?}. See {@link #fill}.
   */
  private static final List<String> WRITES =
      """
      INSERT INTO posts (blog, n, m, body) VALUES (?, 9, 9, 'new')
      INSERT INTO posts (blog, n, m) VALUES (?, 9, 9)
      INSERT INTO posts (m, body, n, blog) VALUES (1, null, 1, ?) USING TTL 86400
      INSERT INTO posts (blog, n, m, owner) VALUES (?, 9, 9, 'new')
      INSERT INTO posts (blog, owner) VALUES (?, 'new')
      INSERT INTO posts (blog, n, m, body) VALUES (?, 9, 9, 'new') IF NOT EXISTS
      INSERT INTO posts (blog, n, m, body) VALUES (?, 1, 1, 'new') IF NOT EXISTS
      INSERT INTO posts (blog, n, m, body) VALUES (?, 9, toUnixTimestamp(now()), 'new')
      INSERT INTO posts (blog, n, m, body) VALUES (?, 9, toUnixTimestamp(now()), 'new') IF NOT EXISTS
      INSERT INTO posts JSON '{"blog": "$BLOG", "n": 1, "m": 1, "tags": ["new"]}'
      INSERT INTO posts JSON '{"blog": "$BLOG", "n": 1, "m": 1, "body": "new"}' DEFAULT UNSET
      UPDATE posts SET body = 'new' WHERE blog = ? AND n = 1 AND m = 1
      UPDATE posts SET unindexed = 1 WHERE blog = ? AND n = 9 AND m = 9
      UPDATE posts SET unindexed = null WHERE blog = ? AND n = 3 AND m = 1
      UPDATE posts SET tags = tags + {'new'} WHERE blog = ? AND n IN (1, 9) AND m IN (1, 2)
      UPDATE posts SET tags -= {'old'} WHERE blog IN (?) AND (n, m) IN ((1, 2), (2, 1))
      UPDATE posts SET words[0] = 'new' WHERE blog = ? AND (n, m) = (1, 1)
      UPDATE posts SET words = ['new'] + words WHERE blog = ? AND n = 1 AND m = 1
      UPDATE posts SET owner = 'new' WHERE blog = ?
      UPDATE posts SET owner = null, body = 'new' WHERE blog = ? AND n = 1 AND m = 1
      UPDATE posts SET body = 'new' WHERE blog = ? AND n = 1 AND m = 1 IF body = 'old'
      UPDATE posts SET owner = 'new' WHERE blog = ? IF owner IN ('old', null)
      UPDATE posts USING TIMESTAMP 1 SET body = 'new' WHERE blog = ? AND n IN (1, 9) AND m = 1
      DELETE body, words[0], tags['old'] FROM posts WHERE blog = ? AND n = 1 AND m = 1
      DELETE unindexed FROM posts WHERE blog = ? AND n = 3 AND m = 1
      DELETE owner FROM posts WHERE blog = ?
      DELETE FROM posts WHERE blog = ? AND n = 1 AND m = 1
      DELETE FROM posts WHERE blog = ? AND n = 1 AND m = 1 IF EXISTS
      DELETE FROM posts WHERE blog = ? AND n IN (1, 3)
      DELETE FROM posts WHERE blog = ? AND n = 1 AND m >= 2
      DELETE FROM posts WHERE blog = ? AND (n, m) > (1, 1) AND (n, m) <= (2, 1)
      DELETE FROM posts WHERE blog = ?
      DELETE FROM posts USING TIMESTAMP 1 WHERE blog = ?
      BEGIN BATCH DELETE FROM posts WHERE blog = ? AND n < 2; INSERT INTO plain (k) VALUES (?) APPLY BATCH
      BEGIN BATCH UPDATE plain SET v = 1 WHERE k = ? UPDATE posts SET owner = 'new' WHERE blog = ? APPLY BATCH
      BEGIN BATCH DELETE FROM posts WHERE blog = ? AND n = 1 AND m = 1 IF EXISTS; UPDATE posts SET body = ? WHERE blog = ? AND n = 9 AND m = toUnixTimestamp(now()) APPLY BATCH
      """
          .lines()
          .toList();

  private final TestGateway gateway = Backends.plain().gateway();
  private final TestKeyspace keyspace = TestKeyspace.onSharedGateway();
  private final CqlSession session = keyspace.session();
  private int nextBlog;

  @BeforeAll
  void createTheTables() {
    session.execute("CREATE TABLE plain (k text PRIMARY KEY, v int)");
    session.execute(
        """
        CREATE TABLE posts (blog text, n decimal, m bigint, owner text STATIC, body text,
          tags set<text>, words list<text>, unindexed int, PRIMARY KEY (blog, n, m))
        WITH CLUSTERING ORDER BY (n DESC, m ASC)
        """);
    session.execute("CREATE SEARCH INDEX ON posts WITH COLUMNS owner, body, tags, words");
    commit();
  }

  @AfterAll
  void dropTheKeyspace() {
    keyspace.close();
  }

  @TestFactory
  Stream<DynamicTest> asText() {
    return afterEach(WRITES, SimpleStatement::newInstance);
  }

  @TestFactory
  Stream<DynamicTest> prepared() {
    return afterEach(WRITES, (write, values) -> session.prepare(write).bind(values));
  }

  @TestFactory
  Stream<DynamicTest> inABatchMessage() {
    return afterEach(
        WRITES.stream().filter(write -> !write.startsWith("BEGIN")).toList(),
        (write, values) ->
            BatchStatement.newInstance(
                BatchType.UNLOGGED,
                write.length() % 2 == 0
                    ? SimpleStatement.newInstance(write, values)
                    : session.prepare(write).bind(values)));
  }

  @Test
  void namedAndUnsetValuesAndBoundLists() {
    String blog = fill();
    commit();
    session.execute(
        "UPDATE posts SET body = :text WHERE blog = ? AND n IN ? AND m = toUnixTimestamp(now())",
        Map.of("text", "new", "blog", blog, "\"in(n)\"", List.of(BigDecimal.ONE, BigDecimal.TEN)));
    PreparedStatement update =
        session.prepare("UPDATE posts SET owner = ?, body = ? WHERE blog = ? AND n = 2 AND m IN ?");
    session.execute(update.bind("unset", "new", blog, List.of(1L, 2L)).unset("owner"));
    commit();
    assertThat(count("blog:" + blog + " AND body:new")).isEqualTo(4);
    assertInStep(blog);
  }

  @Test
  void everyStatementOfABatchTooLongToParseOnTheEventLoop() {
    int rows = 200;
    String insert = "INSERT INTO posts (blog, n, m, body) VALUES ('lengthy', %d, %s, 'new')";
    BatchStatement batch = BatchStatement.newInstance(BatchType.UNLOGGED);
    for (int n = 0; n < rows; n++) {
      String m = n % 2 == 0 ? "1" : "toUnixTimestamp(now())";
      batch = batch.add(SimpleStatement.newInstance(insert.formatted(n, m)));
    }
    session.execute(batch);
    commit();
    assertThat(count("blog:lengthy AND body:new")).isEqualTo(rows);
  }

  @Test
  void valuesThatCassandraTakesForOneKeyAreOneDocument() {
    String blog = fill();
    for (String one : List.of("1.0", "1.00", "10e-1")) {
      session.execute(
          "INSERT INTO posts (blog, n, m, body) VALUES (?, " + one + ", 1, 'new')", blog);
      commit();
    }
    session.execute("DELETE FROM posts WHERE blog = ? AND n = 2.000 AND m = 1", blog);
    commit();
    assertThat(count("blog:" + blog)).isEqualTo(4);
    assertInStep(blog);
  }

  @Test
  void aPreparedWriteKeepsItsKeyspaceWhenTheGatewayPicksItsKey() {
    try (CqlSession moving = gateway.sessionBuilder().withKeyspace(keyspace.name()).build()) {
      PreparedStatement insert =
          moving.prepare("INSERT INTO posts (blog, n, m) VALUES (?, 1, toUnixTimestamp(now()))");
      moving.execute("USE system");
      moving.execute(insert.bind("moved"));
    }
    commit();
    assertThat(count("blog:moved")).isEqualTo(1);
  }

  @Test
  void aWriteWhoseRowsCannotBeToldIsFoundByAWiderRescan() {
    double partitions = rescans("partition");
    double tables = rescans("table");
    session.execute(
        "INSERT INTO posts JSON '{\"blog\": \"soon\", \"n\": 1, \"m\": 1, \"body\": \"a\", \"BODY\": \"b\"}'");
    String hundred =
        Stream.iterate(1, n -> n + 1).limit(100).map(String::valueOf).collect(joining(","));
    String blog = fill();
    commit();
    session.execute(
        "DELETE FROM posts WHERE blog = ? AND n IN (%s) AND m IN (%1$s)".formatted(hundred), blog);
    commit();
    assertThat(count("blog:soon")).isEqualTo(1);
    assertThat(count("blog:" + blog)).isZero();
    assertThat(rescans("table")).isEqualTo(tables + 1);
    assertThat(rescans("partition")).isEqualTo(partitions + 1);
  }

  @Test
  void aWriteThatCassandraRefusesCausesNoRescan() {
    double before = rescans("table");
    for (String where : List.of("body = 'a'", "blog = 1", "blog = null", "blog is 'a'")) {
      assertThatThrownBy(() -> session.execute("DELETE FROM posts WHERE " + where))
          .isInstanceOf(QueryValidationException.class);
    }
    assertThat(rescans("table")).isEqualTo(before);
  }

  /** Two commits serve all the writes, and a rescan cannot hide a write that was missed. */
  private Stream<DynamicTest> afterEach(
      List<String> writes, BiFunction<String, Object[], Statement<?>> send) {
    List<String> blogs = writes.stream().map(write -> fill()).toList();
    commit();
    double before = rescans("table") + rescans("partition");
    List<DynamicTest> checks = new ArrayList<>();
    for (int i = 0; i < writes.size(); i++) {
      String blog = blogs.get(i);
      String write = writes.get(i).replace("$BLOG", blog);
      int markers = write.length() - write.replace("?", "").length();
      session.execute(send.apply(write, Collections.nCopies(markers, blog).toArray()));
      checks.add(dynamicTest(write, () -> assertInStep(blog)));
    }
    commit();
    assertThat(rescans("table") + rescans("partition")).isEqualTo(before);
    return checks.stream();
  }

  /** Makes a partition of four full rows, and a fifth whose only cell is not indexed. */
  private String fill() {
    String blog = "b" + nextBlog++;
    session.execute(
        """
        BEGIN UNLOGGED BATCH
          UPDATE posts SET owner = 'old', body = 'old', tags = {'old'}, words = ['old']
            WHERE blog = :blog AND n IN (1, 2) AND m IN (1, 2);
          UPDATE posts SET unindexed = 1 WHERE blog = :blog AND n = 3 AND m = 1;
        APPLY BATCH
        """,
        Map.of("blog", blog));
    return blog;
  }

  /** Counts come from Solr alone, so reading the row cannot mask a stale document. */
  private void assertInStep(String blog) {
    List<String> rows = new ArrayList<>();
    for (Row row : session.execute("SELECT * FROM posts WHERE blog = ?", blog)) {
      if (!row.isNull("n")) {
        rows.add(exactly(row));
      }
    }
    assertThat(count("blog:" + blog)).as("documents").isEqualTo(rows.size());
    if (!rows.isEmpty()) {
      assertThat(count("+blog:" + blog + " +(" + String.join(" ", rows) + ")"))
          .as("documents that match one of %s", rows)
          .isEqualTo(rows.size());
    }
  }

  private static String exactly(Row row) {
    StringBuilder query = new StringBuilder("(+m:" + row.getLong("m"));
    for (String column : List.of("owner", "body", "tags", "words")) {
      for (String word : List.of("old", "new")) {
        boolean held = String.valueOf(row.getObject(column)).contains(word);
        query.append(held ? " +" : " -").append(column).append(':').append(word);
      }
    }
    return query.append(" +n:").append(row.getBigDecimal("n").intValue()).append(')').toString();
  }

  private long count(String query) {
    return session
        .execute("SELECT count(*) FROM posts WHERE solr_query = ?", query)
        .one()
        .getLong(0);
  }

  private double rescans(String scope) {
    return gateway.metric("cqlgate_writes_rescans_total", "scope=\"" + scope + "\"");
  }

  private void commit() {
    session.execute("COMMIT SEARCH INDEX ON posts");
  }
}
