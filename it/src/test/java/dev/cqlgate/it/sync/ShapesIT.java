package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.SolrTap;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.types.RowKey;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Tables whose shape could stop indexing, through a gateway process with the shipped memory. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("stress")
class ShapesIT {
  private static final String INSERT = "INSERT INTO $T (box, n, body) VALUES (?, ?, ?)";
  private static final int WIDE = 5000;

  private final Backends backends = Backends.plain();
  private final SolrTap tap = new SolrTap(backends.solrUrls().get(0));
  private final GatewayGroup group = backends.newGroup();
  private final TestGateway gateway = group.startProcess(Map.of("solr.urls", tap.url()));
  private final String keyspace = backends.newKeyspace();

  @AfterAll
  void stop() {
    String log = gateway.output();
    try (tap;
        group) {
      backends.session().execute("DROP KEYSPACE " + keyspace);
    }
    assertThat(log).doesNotContain("ERROR", "OutOfMemory");
  }

  @Test
  void largeRowsAfterSmallOnesAreBuiltAndRepaired() {
    Table boxes = boxes("mixed");
    Table direct = boxes.through(backends.session());
    direct.runEach(2000, n -> "INSERT INTO $T (box, n, body) VALUES (1, " + n + ", 'short')");
    IntStream.range(2000, 2150)
        .forEach(n -> direct.run(INSERT, 1, n, text(n == 2100 ? 5 << 20 : 1 << 20)));

    boxes.indexed();
    assertThat(boxes.count("*:*")).isEqualTo(2150);

    boxes.run("DELETE FROM $T WHERE box = 1 AND n > 1990 AND n < 2003");
    // This deletes nothing, but has every row read again.
    boxes.run("DELETE FROM $T USING TIMESTAMP 1 WHERE box = 1");
    boxes.commit();
    assertThat(boxes.count("*:*")).isEqualTo(2138);
    assertThat(gateway.metric("cqlgate_jvm_buffer_memory_used_bytes", "direct"))
        .isLessThan(96 << 20);
  }

  @Test
  void aRowTooLargeForTheHeapIsReportedAndStopsNoOther() {
    Table boxes = boxes("giant");
    Table direct = boxes.through(backends.session());
    IntStream.range(0, 3).forEach(n -> direct.run(INSERT, 1, n, "short"));
    direct.run(INSERT, 1, 1, text(12 << 20));
    direct.run("UPDATE $T SET more = ? WHERE box = 1 AND n = 1", text(12 << 20));

    boxes.indexed();
    assertThat(boxes.count("*:*")).isEqualTo(2);
    assertThat(boxes.run("LIST SEARCH INDEXES ON $T").one().getString("notes"))
        .contains("box=1, n=1", "-Xmx");
    assertThat(gateway.metric("cqlgate_index_stuck", boxes.name(), "\"row\"")).isOne();

    boxes.run("DELETE more, body FROM $T WHERE box = 1 AND n = 1");
    boxes.awaitCount("*:*", 3);
  }

  @Test
  void aRangeDeleteReadsItsOwnRangeAndAWidePartitionDelaysNoOtherRow() {
    Table boxes = boxes("wide").indexed();
    boxes.runEach(WIDE, n -> "INSERT INTO $T (box, n, body) VALUES (1, " + n + ", 'short')");
    boxes.commit();

    // The row that is written later outlives the delete.
    boxes.run(
        "UPDATE $T USING TIMESTAMP "
            + Long.MAX_VALUE / 2
            + " SET body = 'kept' WHERE box = 1 AND n = 3");
    boxes.run("DELETE FROM $T WHERE box = 1 AND n < 5");
    boxes.commit();
    assertThat(boxes.count("*:*")).isEqualTo(WIDE - 4);
    assertThat(boxes.metric(gateway, "slice_rows_total")).isBetween(1.0, 5.0);

    try (SolrTap.Hold hold = tap.hold("cellar")) {
      boxes.run("UPDATE $T SET owner = 'cellar' WHERE box = 1");
      hold.awaitCaught();
      boxes.run(INSERT, 2, 0, "prompt");
      boxes.run(INSERT, 2, 1, "prompt");
      boxes.awaitCount("body:prompt", 2);
      boxes.run("DELETE FROM $T WHERE box = 2 AND n >= 1");
      boxes.awaitCount("body:prompt", 1);
      assertThat(boxes.metric(gateway, "backlog")).isPositive();
    }
    boxes.commit();
    assertThat(boxes.count("owner:cellar")).isEqualTo(WIDE - 4);
  }

  @Test
  void aRangeDeleteFindsDocumentsWithoutPositions() {
    Table boxes = boxes("released").indexed();
    StringJoiner documents = new StringJoiner(",", "[", "]");
    for (int n = 0; n < 4; n++) {
      boxes.through(backends.session()).run(INSERT, 1, n, "old");
      RowKey key =
          RowKey.of(
              List.of(ByteBuffer.allocate(4).putInt(0, 1)),
              List.of(ByteBuffer.allocate(4).putInt(0, n)));
      documents.add(
          "{\"_cg_id\":\"%s\",\"_cg_partition\":\"%s\",\"_cg_token\":%s,\"_cg_live\":true}"
              .formatted(key.solrId(), key.partition().term(), key.token()));
    }
    Http.send(
        HttpRequest.newBuilder(
                URI.create(
                    backends.solrUrls().get(0) + "/" + boxes.collection() + "/update?commit=true"))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(documents.toString())));
    assertThat(boxes.count("*:*")).isEqualTo(4);

    boxes.run("DELETE FROM $T WHERE box = 1 AND n > 0 AND n <= 2");
    boxes.commit();

    assertThat(boxes.count("*:*")).isEqualTo(2);
  }

  private Table boxes(String name) {
    return Table.create(
        gateway.session(),
        keyspace + "." + name,
        "(box int, n int, owner text STATIC, body text, more text, PRIMARY KEY (box, n))");
  }

  /** Mostly blanks, which cost Solr little. */
  private static String text(int length) {
    return "a" + " ".repeat(length);
  }
}
