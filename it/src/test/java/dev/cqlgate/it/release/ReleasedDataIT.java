package dev.cqlgate.it.release;

import static dev.cqlgate.it.release.ReleasedData.GATEWAY_KEYSPACE;
import static dev.cqlgate.it.release.ReleasedData.KEYSPACE;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.data.ByteUtils;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Cli;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import dev.cqlgate.it.release.ReleasedData.PagedSearch;
import dev.cqlgate.it.release.ReleasedData.Replies;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/**
 * An upgrade from release 0.1.0. Cassandra, Solr and the data folder are restored to the state in
 * which that release was killed, and the current gateway starts on them. {@link ReleaseRecorder}
 * shows what the release had done.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReleasedDataIT {
  private static final String SPELLCHECK = "q=body:dask&spellcheck=true";
  private static final String COLLAPSE = "q=*:*&fq=%7B!collapse+field=id%7D";

  private final Backends backends = Backends.plain();
  private final GatewayGroup group = backends.newGroup();
  private Replies released;
  private List<String> collections;
  private TestGateway gateway;
  private CqlSession session;

  @BeforeAll
  void restoreAndStart() throws IOException {
    released = ReleasedData.JSON.readValue(ReleasedData.REPLIES.toFile(), Replies.class);
    Files.readAllLines(ReleasedData.CASSANDRA).forEach(backends.session()::execute);
    try (Stream<Path> folders = Files.list(ReleasedData.SOLR)) {
      collections = folders.map(folder -> folder.getFileName().toString()).toList();
    }
    for (String collection : collections) {
      restoreCollection(collection);
    }
    Path dataDir = Names.folder("released");
    ReleasedData.copyFolder(ReleasedData.DATA_DIR, dataDir);

    // The scheduled pass is overdue by now, and would repair whatever the marks left wrong.
    gateway =
        group.start(
            Map.of(
                "cassandra.keyspace",
                GATEWAY_KEYSPACE,
                "data_dir",
                dataDir.toString(),
                "sync.verify_interval",
                "0"));
    session = gateway.session();
  }

  @AfterAll
  void dropEverything() {
    try (group) {
      if (session != null) {
        session.execute("DROP KEYSPACE " + KEYSPACE);
        Await.until(
            () ->
                assertThat(Http.get(solrUrl("admin/configs?action=LIST")).body())
                    .doesNotContain("_" + KEYSPACE + "_"));
      }
    } finally {
      Stream.of(KEYSPACE, GATEWAY_KEYSPACE)
          .forEach(name -> backends.session().execute("DROP KEYSPACE IF EXISTS " + name));
    }
  }

  /** One test, because its second half replaces the files that its first half compares. */
  @Test
  void definitionsAreWholeAndThePendingEditCanBeLoaded() {
    assertThat(released.files())
        .hasSize(12)
        .allSatisfy(
            (describe, text) ->
                assertThat(session.execute(describe).one().getString("create_statement"))
                    .as(describe)
                    .isEqualTo(text));
    assertThat(Http.get(gateway.url("/solr/resource/released.notes/synonyms.txt.bak")).body())
        .isEqualTo("couch, sofa\n");
    assertServedAsReleased("notes");
    assertThat(
            session
                .execute("LIST SEARCH INDEXES ON released.notes")
                .one()
                .getInt("mapping_version"))
        .isOne();
    assertThat(count("notes", "body:sofa")).isOne();

    assertThat(select("q=body:sofa")).contains("a red couch");
    assertThat(List.of(select(SPELLCHECK), select(COLLAPSE)))
        .allSatisfy(reply -> assertThat(reply).contains("RELOAD SEARCH INDEX ON released.notes"));

    session.execute("RELOAD SEARCH INDEX ON released.notes");
    assertThat(select(SPELLCHECK)).contains("<str>desk</str>");
    assertThat(select(COLLAPSE)).contains("a blue desk");
    session.execute("REBUILD SEARCH INDEX ON released.notes");
    session.execute("COMMIT SEARCH INDEX ON released.notes");
    assertThat(count("notes", "body:sofa AND topic:home")).isOne();
  }

  @Test
  void theMarksAloneBringTheDocumentsUpToDate() {
    session.execute("COMMIT SEARCH INDEX ON released.posts");

    assertThat(count("posts", "blog:rows AND n:4 AND body:inserted")).isOne();
    assertThat(count("posts", "blog:rows AND n:1 AND body:updated")).isOne();
    assertThat(count("posts", "blog:rows AND n:2")).isZero();
    assertThat(count("posts", "blog:partition")).isZero();
    assertThat(count("posts", "blog:static AND owner:new")).isEqualTo(3);
    assertThat(count("posts", "blog:range")).isOne();
    assertThat(count("posts", "blog:conditional AND body:applied")).isOne();
    assertThat(count("posts", "*:*")).isEqualTo(13);

    assertThat(count("posts", "body:unmarked")).as("the write without a mark").isZero();
    assertServedAsReleased("posts");
    assertThat(Cli.verify(gateway, "released.posts").output())
        .contains("13 rows; 0 missing, 0 extra, 1 stale", "direct");
    assertThat(gateway.metric("cqlgate_index_rows_scanned_total", "released.posts"))
        .as("rows that the verification alone scanned")
        .isPositive();
  }

  @Test
  void pagingStatesYieldTheRemainingRows() {
    assertThat(released.searches())
        .map(paged -> paged.remainingRows().size())
        .containsExactly(10, 7, 8);
    for (PagedSearch paged : released.searches()) {
      Statement<?> statement = paged.search().statement(session);
      ResultSet rest =
          session.execute(statement.setPagingState(ByteUtils.fromHexString(paged.pagingState())));
      assertThat(TestKeyspace.lines(rest))
          .as(paged.search().cql())
          .isEqualTo(paged.remainingRows());
    }
  }

  @Test
  void documentsMatchTheirRowsAndAreFoundByEachKindOfField() {
    assertThat(count("books", "title:long")).isEqualTo(10);
    assertThat(count("books", "pages:[130 TO *]")).isEqualTo(6);
    assertThat(count("books", "published:2001-01-01")).isEqualTo(4);
    assertThat(count("books", "{!tuple}author.name:writer1")).isEqualTo(7);
    assertThat(session.execute("SELECT id FROM released.books WHERE title = 'the river'"))
        .map(row -> row.getInt(0))
        .containsExactlyInAnyOrder(3, 6, 9, 12);

    assertServedAsReleased("books");
    assertThat(Cli.verify(gateway, "released.books").output())
        .contains("14 rows; 0 missing, 0 extra, 0 stale");
  }

  @Test
  void indexesJoinAsTheyAre() {
    assertThat(count("books", "{!join fromIndex=released.notes}body:couch")).isOne();
    assertThat(count("notes", "{!join fromIndex=released.books}pages:120")).isOne();
    assertThat(count("posts", "{!join fromIndex=released.posts}blog:static AND n:2")).isEqualTo(3);
  }

  private String select(String parameters) {
    return Http.get(gateway.url("/solr/released.notes/select?" + parameters)).body();
  }

  /** Asserts that the release's collection serves the table, and that no scan has run or is due. */
  private void assertServedAsReleased(String name) {
    String table = KEYSPACE + "." + name;
    session.execute("COMMIT SEARCH INDEX ON " + table);
    assertThat(session.execute("LIST SEARCH INDEXES ON " + table).one().getString("state"))
        .isEqualTo("ready");
    assertThat(
            session
                .execute("EXPLAIN SELECT * FROM " + table + " WHERE solr_query = '*:*'")
                .one()
                .getString("value"))
        .isIn(collections);
    assertThat(gateway.metric("cqlgate_index_rescans_total", table)).isZero();
    assertThat(gateway.metric("cqlgate_index_rows_scanned_total", table)).isZero();
  }

  /** Solr's own count. It reads no row, so it neither hides nor repairs a stale document. */
  private long count(String table, String query) {
    return session
        .execute("SELECT count(*) FROM " + KEYSPACE + "." + table + " WHERE solr_query = ?", query)
        .one()
        .getLong(0);
  }

  private void restoreCollection(String name) throws IOException {
    Path folder = ReleasedData.SOLR.resolve(name);
    postToSolr(
        "admin/configs?action=UPLOAD&name=" + name,
        "application/octet-stream",
        zip(folder.resolve(ReleasedData.CONFIG_SET)));
    postToSolr(
        "admin/collections?action=CREATE&numShards=1&name="
            + name
            + "&collection.configName="
            + name,
        "application/x-www-form-urlencoded",
        new byte[0]);
    postToSolr(
        name + "/update?commit=true",
        "application/json",
        Files.readAllBytes(folder.resolve(ReleasedData.DOCUMENTS)));
  }

  private void postToSolr(String path, String contentType, byte[] body) {
    HttpResponse<String> reply =
        Http.send(
            HttpRequest.newBuilder(solrUrl(path))
                .header("Content-Type", contentType)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    assertThat(reply.statusCode()).as("%s", reply.body()).isEqualTo(200);
  }

  private URI solrUrl(String path) {
    return URI.create(backends.solrUrls().get(0) + "/" + path);
  }

  private static byte[] zip(Path folder) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Path file : ReleasedData.filesBelow(folder)) {
        out.putNextEntry(new ZipEntry(file.toString()));
        Files.copy(folder.resolve(file), out);
      }
    }
    return bytes.toByteArray();
  }
}
