package dev.cqlgate.it.release;

import static dev.cqlgate.it.release.ReleasedData.GATEWAY_KEYSPACE;
import static dev.cqlgate.it.release.ReleasedData.KEYSPACE;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.data.ByteUtils;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.Program;
import dev.cqlgate.it.fixture.Sessions;
import dev.cqlgate.it.fixture.SolrTap;
import dev.cqlgate.it.fixture.TestKeyspace;
import dev.cqlgate.it.release.ReleasedData.PagedSearch;
import dev.cqlgate.it.release.ReleasedData.Replies;
import dev.cqlgate.it.release.ReleasedData.Search;
import dev.cqlgate.localstack.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * Writes the {@link ReleasedData} by running a released gateway, whose folder the property {@code
 * release.home} names. It is not one of the tests: it runs only when {@code -Dit.test} names it.
 */
class ReleaseRecorder {
  private static final String NOTES_SCHEMA =
      """
      <schema name="notes" version="1.5">
        <types>
          <fieldType name="int" class="solr.TrieIntField"/>
          <fieldType name="words" class="solr.TextField">
            <analyzer>
              <tokenizer class="solr.StandardTokenizerFactory"/>
              <filter class="solr.SynonymFilterFactory" synonyms="synonyms.txt"/>
            </analyzer>
          </fieldType>
        </types>
        <fields>
          <field name="id" type="int" indexed="true" stored="true"/>
          <field name="body" type="words" indexed="true" stored="true"/>
        </fields>
        <uniqueKey>id</uniqueKey>
      </schema>
      """;

  private static final List<Search> SEARCHES =
      List.of(
          new Search(
              "SELECT id FROM released.books WHERE solr_query = '{\"q\":\"title:river\", \"paging\":\"driver\"}'",
              List.of()),
          new Search(
              "SELECT id, title FROM released.books WHERE solr_query = '{\"sort\":\"published desc\"}' LIMIT 11",
              List.of()),
          new Search(
              "SELECT id, pages FROM released.books WHERE pages >= ? ORDER BY pages",
              List.of(110)));

  /** Each leaves marks in the journal, and changes a partition that no other kind of write does. */
  private static final String UNINDEXED_WRITES =
      """
      INSERT INTO posts (blog, year, n, body) VALUES ('rows', 2024, 4, 'inserted')
      UPDATE posts SET body = 'updated' WHERE blog = 'rows' AND year = 2024 AND n = 1
      DELETE FROM posts WHERE blog = 'rows' AND year = 2024 AND n = 2
      DELETE FROM posts WHERE blog = 'partition' AND year = 2024
      UPDATE posts SET owner = 'new' WHERE blog = 'static' AND year = 2024
      DELETE FROM posts WHERE blog = 'range' AND year = 2024 AND n > 1
      UPDATE posts SET body = 'applied' WHERE blog = 'conditional' AND year = 2024 AND n = 1 IF body = 'old'
      """;

  private final Backends backends = Backends.plain();
  private final Path dataDir = Names.folder("released");
  private final int cqlPort = Ports.free();
  private final int httpPort = Ports.free();

  @Test
  void record() throws IOException {
    assertThat(ReleasedData.FOLDER).as("the last recording, to be deleted first").doesNotExist();
    backends
        .session()
        .execute(
            "CREATE KEYSPACE "
                + KEYSPACE
                + " WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
    SolrRecording sentToSolr = new SolrRecording();
    SolrTap solr = new SolrTap(backends.solrUrls().get(0), sentToSolr::add);
    Replies replies;
    try (solr;
        Program gateway = serve(solr);
        CqlSession session = connect(gateway)) {
      createBooks(session);
      createNotes(session);
      createPosts(session);
      replies =
          new Replies(
              files(session), SEARCHES.stream().map(search -> page(search, session)).toList());

      solr.close();
      UNINDEXED_WRITES.lines().forEach(session::execute);
      // This write has no mark, so only a rescan or a rebuild would index it.
      backends
          .session()
          .execute(
              "UPDATE released.posts SET body = 'unmarked' WHERE blog = 'direct' AND year = 2024 AND n = 1");
      awaitBacklogInHeartbeat();
      gateway.signal("KILL");
      gateway.awaitExit(137);
    }

    ReleasedData.copyFolder(dataDir, ReleasedData.DATA_DIR);
    sentToSolr.writeTo(ReleasedData.SOLR);
    Files.write(ReleasedData.CASSANDRA, dump(KEYSPACE, GATEWAY_KEYSPACE));
    Files.writeString(
        ReleasedData.REPLIES,
        ReleasedData.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(replies) + "\n");
  }

  private Program serve(SolrTap solr) {
    return Program.start(
        Path.of(
            requireNonNull(System.getProperty("release.home"), "Set -Drelease.home"),
            "bin",
            "cqlgate"),
        "serve",
        "--cassandra=" + Backends.hostAndPort(backends.cassandraAddresses().get(0)),
        "--solr=" + solr.url(),
        "--listen=127.0.0.1:" + cqlPort,
        "--http=127.0.0.1:" + httpPort,
        "--data-dir=" + dataDir,
        "--set=cassandra.keyspace=" + GATEWAY_KEYSPACE,
        // A periodic journal holds the machine's boot id, and causes a rescan after any other boot.
        "--set=sync.journal_sync=batch");
  }

  private CqlSession connect(Program gateway) {
    gateway.awaitOutput("cqlgate ready");
    return Sessions.builder(
            List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), cqlPort)))
        .withKeyspace(KEYSPACE)
        .build();
  }

  /** A generated index, for paging. Scores and sort values have ties. */
  private static void createBooks(CqlSession session) {
    session.execute("CREATE TYPE person (name text, born int)");
    session.execute(
        "CREATE TABLE books (id int PRIMARY KEY, title text, pages int, published date, author frozen<person>)");
    for (int id = 1; id <= 14; id++) {
      session.execute(
          "INSERT INTO books (id, title, pages, published, author) VALUES (%d, 'the %sriver', %d, '200%d-01-01', {name: 'writer%d', born: 1950})"
              .formatted(id, "long ".repeat(id % 3), 100 + id % 5 * 10, id % 4, id % 2));
    }
    session.execute("CREATE SEARCH INDEX ON books");
    session.execute("COMMIT SEARCH INDEX ON books");
  }

  /** An index from uploaded files, with an edit that is still pending. */
  private void createNotes(CqlSession session) {
    session.execute("CREATE TABLE notes (id int PRIMARY KEY, body text, topic text)");
    session.execute("INSERT INTO notes (id, body, topic) VALUES (1, 'a red couch', 'home')");
    session.execute("INSERT INTO notes (id, body, topic) VALUES (2, 'a blue desk', 'work')");
    post("resource/released.notes/schema.xml", NOTES_SCHEMA);
    post("resource/released.notes/synonyms.txt", "couch, sofa\n");
    post(
        "resource/released.notes/solrconfig.xml",
        "<config><dseTypeMappingVersion>1</dseTypeMappingVersion></config>\n");
    post("admin/cores?action=CREATE&name=released.notes&reindex=true", "");
    session.execute("COMMIT SEARCH INDEX ON notes");
    session.execute("ALTER SEARCH INDEX SCHEMA ON notes ADD FIELD topic");
  }

  /** A generated index, for the journal. */
  private static void createPosts(CqlSession session) {
    session.execute(
        "CREATE TABLE posts (blog text, year int, n int, owner text STATIC, body text, PRIMARY KEY ((blog, year), n))");
    for (String blog : List.of("rows", "partition", "static", "range", "conditional", "direct")) {
      for (int n = 1; n <= 3; n++) {
        session.execute(
            "INSERT INTO posts (blog, year, n, owner, body) VALUES (?, 2024, ?, 'old', 'old')",
            blog,
            n);
      }
    }
    session.execute("CREATE SEARCH INDEX ON posts");
    session.execute("COMMIT SEARCH INDEX ON posts");
  }

  private void post(String path, String body) {
    URI url = URI.create("http://127.0.0.1:" + httpPort + "/solr/" + path);
    HttpResponse<String> reply =
        Http.send(HttpRequest.newBuilder(url).POST(HttpRequest.BodyPublishers.ofString(body)));
    assertThat(reply.statusCode()).as("%s", reply.body()).isEqualTo(200);
  }

  private static Map<String, String> files(CqlSession session) {
    Map<String, String> files = new TreeMap<>();
    for (String table : List.of("books", "notes", "posts")) {
      for (String state : List.of("ACTIVE", "PENDING")) {
        for (String kind : List.of("SCHEMA", "CONFIG")) {
          String describe =
              "DESCRIBE %s SEARCH INDEX %s ON %s.%s".formatted(state, kind, KEYSPACE, table);
          files.put(describe, session.execute(describe).one().getString("create_statement"));
        }
      }
    }
    return files;
  }

  private static PagedSearch page(Search search, CqlSession session) {
    Statement<?> statement = search.statement(session);
    ByteBuffer state =
        requireNonNull(session.execute(statement).getExecutionInfo().getPagingState());
    String hex = ByteUtils.toHexString(state);
    ResultSet rest = session.execute(statement.setPagingState(state));
    return new PagedSearch(search, hex, TestKeyspace.lines(rest));
  }

  private void awaitBacklogInHeartbeat() {
    String heartbeat = "SELECT report FROM " + GATEWAY_KEYSPACE + ".gateways";
    long marks = UNINDEXED_WRITES.lines().count();
    Await.until(
        () ->
            assertThat(backends.session().execute(heartbeat).one().getString(0))
                .contains("\"marked\":" + marks));
  }

  /** The statements that restore these keyspaces, one a line. Tables keep their ids. */
  private List<String> dump(String... keyspaces) {
    CqlSession cassandra = backends.session();
    List<String> statements = new ArrayList<>();
    for (String keyspace : keyspaces) {
      for (Row element : cassandra.execute("DESCRIBE KEYSPACE " + keyspace + " WITH INTERNALS")) {
        statements.add(element.getString("create_statement").replaceAll("\\s+", " "));
        if (element.getString("type").equals("table")) {
          String table = keyspace + "." + element.getString("name");
          for (Row row : cassandra.execute("SELECT JSON * FROM " + table)) {
            statements.add(
                "INSERT INTO " + table + " JSON " + TypeCodecs.TEXT.format(row.getString(0)) + ";");
          }
        }
      }
    }
    return statements;
  }
}
