package dev.cqlgate.it.sync;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that are hard to keep in step: huge, numerous, late, or unfit for Solr. */
class RowsIT {
  private static final Backends BACKENDS = Backends.plain();
  private static TestGateway gateway;
  private static String keyspace;
  private static Table posts;

  @BeforeAll
  static void createTable() {
    gateway = BACKENDS.gateway();
    keyspace = BACKENDS.newKeyspace();
    posts =
        create(
                "posts",
                "(blog text, n int, owner text STATIC, body text, tags set<text>, PRIMARY KEY (blog, n))")
            .indexed();
  }

  @AfterAll
  static void dropKeyspace() {
    gateway.session().execute("DROP KEYSPACE " + keyspace);
  }

  @Test
  void indexesLongTextsWhole() {
    String words = "word ".repeat(220_000);
    for (int n = 0; n < 6; n++) {
      posts.run("INSERT INTO $T (blog, n, body) VALUES ('long', ?, ?)", n, words + "needle");
    }
    posts.commit();

    assertThat(posts.count("body:needle")).isEqualTo(6);
  }

  @Test
  void followsKeysTooLongForAnId() {
    String blog = "k".repeat(5000);
    posts.run("INSERT INTO $T (blog, n, body) VALUES (?, 1, 'lengthy')", blog);
    posts.run("INSERT INTO $T (blog, n, body) VALUES (?, 2, 'lengthy')", blog);
    posts.run("INSERT INTO $T (blog, n, body) VALUES (?, 3, 'lengthy')", blog);
    posts.commit();
    assertThat(posts.count("body:lengthy")).isEqualTo(3);

    posts.run("DELETE FROM $T WHERE blog = ? AND n = 1", blog);
    posts.run("DELETE FROM $T WHERE blog = ? AND n > 2", blog);
    posts.commit();
    assertThat(posts.count("body:lengthy")).isOne();
  }

  @Test
  void followsAPartitionWithMoreDocumentsThanItHoldsInMemory() {
    posts.runEach(105, RowsIT::hundredWideRows);
    posts.commit();
    assertThat(posts.count("blog:wide")).isEqualTo(10_500);

    posts.run("DELETE FROM $T WHERE blog = 'wide' AND n >= 100 AND n < 10400");
    posts.run("UPDATE $T SET owner = 'ines' WHERE blog = 'wide'");
    posts.commit();

    assertThat(posts.count("blog:wide")).isEqualTo(200);
    assertThat(posts.count("owner:ines")).isEqualTo(200);
  }

  /** After many new rows, the indexer assumes that the next is new too. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          changed | UPDATE $T SET body = 'later' WHERE blog = ? AND n = 7 | 150
          deleted | DELETE FROM $T WHERE blog = ? AND n = 7               | 149
          """)
  void followsAnOldRowRightAfterALoad(String blog, String write, long left) {
    posts.run(
        "UPDATE $T SET body = 'loaded' WHERE blog = ? AND n IN ?",
        blog,
        IntStream.range(0, 150).boxed().toList());
    posts.commit();

    posts.run(write, blog);
    posts.commit();

    assertThat(posts.count("blog:" + blog)).isEqualTo(left);
    assertThat(posts.count("blog:" + blog + " AND body:loaded")).isEqualTo(149);
  }

  private static String hundredWideRows(int hundred) {
    List<String> inserts =
        IntStream.range(100 * hundred, 100 * hundred + 100)
            .mapToObj("INSERT INTO $T (blog, n, body) VALUES ('wide', %d, 'w');"::formatted)
            .toList();
    return "BEGIN UNLOGGED BATCH " + String.join(" ", inserts) + " APPLY BATCH";
  }

  @Test
  void findsAWriteThatLandsAfterItsReply() {
    // At ANY, a write may be only a hint. The direct write stands in for the hint's delivery.
    posts.runAt(ConsistencyLevel.ANY, "INSERT INTO $T (blog, n, body) VALUES ('hint', 1, 'early')");
    posts.commit();
    posts
        .through(BACKENDS.session())
        .run("UPDATE $T SET body = 'late' WHERE blog = 'hint' AND n = 1");

    posts.awaitCount("body:late", 1);
  }

  @Test
  void aRowThatSolrRejectsBlocksNoOtherAndIsShown() {
    Table places = create("places", "(id int PRIMARY KEY, spot text, note text)");
    places.run("CREATE SEARCH INDEX ON $T WITH COLUMNS id");
    places.run(
        "ALTER SEARCH INDEX SCHEMA ON $T ADD types.fieldType[@name='shape', @class='solr.SpatialRecursivePrefixTreeFieldType']");
    places.run("ALTER SEARCH INDEX SCHEMA ON $T ADD fields.field[@name='spot', @type='shape']");
    places.run("RELOAD SEARCH INDEX ON $T");
    places.runEach(20, "INSERT INTO $T (id, spot) VALUES (%d, '1,2')"::formatted);
    places.commit();

    places.runEach(
        40,
        i ->
            "INSERT INTO $T (id, spot) VALUES (%d, '%s')".formatted(i, i == 7 ? "nowhere" : "3,4"));
    places.commit();

    assertThat(places.count("*:*")).isEqualTo(39);
    assertThat(places.metric(gateway, "documents_rejected_total")).isOne();
    assertThat(status(places)).contains("id=7", "nowhere");
    assertThat(places.verify(gateway).output()).contains("rejected: id=7", "in step");

    places.run("UPDATE $T SET spot = '5,6' WHERE id = 7");
    places.commit();
    assertThat(places.count("*:*")).isEqualTo(40);

    double written = places.metric(gateway, "documents_written_total");
    places.runEach(40, "UPDATE $T SET note = 'not indexed' WHERE id = %d"::formatted);
    places.commit();
    assertThat(places.metric(gateway, "documents_written_total")).isEqualTo(written);
  }

  @Test
  void aRowGoesWithTheDroppedColumnThatAloneKeptItAlive() {
    posts.run("ALTER TABLE $T ADD views int");
    posts.run("UPDATE $T SET views = 1 WHERE blog = 'viewed' AND n IN (1, 2)");
    posts.run("UPDATE $T SET body = 'stays' WHERE blog = 'viewed' AND n = 2");
    posts.commit();
    assertThat(posts.count("blog:viewed")).isEqualTo(2);

    posts.run("ALTER TABLE $T DROP views");
    posts.commit();

    assertThat(posts.count("blog:viewed")).isOne();
  }

  /** Cassandra fails any read that meets 100,000 tombstones. */
  @Test
  void tombstonesStopNeitherABuildNorTheWritesToOtherPartitions() {
    String columns = numbers(50, "c%d int");
    Table queue =
        create("queue", "(k int, n int, owner text STATIC, " + columns + ", PRIMARY KEY (k, n))");
    buryCells(queue, 1, "1%04d");
    buryCells(queue, 2, "1%04d");
    queue.runEach(10, "INSERT INTO $T (k, n) VALUES (%d, -1)"::formatted);

    assertThat(queue.indexed().count("*:*")).isEqualTo(10);

    buryCells(queue, 1, "2%04d");
    queue.run(
        "UPDATE $T SET owner = 'ines', c0 = 1 WHERE k IN (%s) AND n = -2"
            .formatted(numbers(10, "%d")));
    queue.commit();

    assertThat(queue.count("owner:ines AND -k:1")).isEqualTo(18);
    assertThat(queue.count("owner:ines AND k:1 AND n:\"-1\"")).isOne();
    assertThat(status(queue)).contains("cannot be read", "k=1");
    queue.run("DROP TABLE $T");
  }

  /** Leaves 55,000 tombstones in a partition. */
  private static void buryCells(Table queue, int partition, String rowFormat) {
    queue.run(
        "UPDATE $T SET %s WHERE k = %d AND n IN (%s)"
            .formatted(numbers(50, "c%d = null"), partition, numbers(1100, rowFormat)));
  }

  private static String numbers(int count, String format) {
    return IntStream.range(0, count).mapToObj(format::formatted).collect(joining(", "));
  }

  private static String status(Table table) {
    return Http.get(gateway.url("/solr/admin/cores?action=STATUS&core=" + table.name())).body();
  }

  private static Table create(String name, String definition) {
    return Table.create(gateway.session(), keyspace + "." + name, definition);
  }
}
