package dev.cqlgate.it.lifecycle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import dev.cqlgate.cli.dsetool.DseTool;
import dev.cqlgate.it.fixture.Http;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;

/**
 * Manages the index of one table through one gateway. In statements and paths, {@code $T} stands
 * for the table and {@code $K} for its keyspace. Tables have the key {@code id int}.
 */
record Operator(TestGateway gateway, CqlSession session, String keyspace, String name) {
  /** What dsetool printed, and its exit code. */
  record Run(int exitCode, String out, String err) {}

  /** A schema with the key, and the column {@code name} in the given field type. */
  static String schema(String nameType) {
    return """
        <schema name="pets" version="1.5">
          <types>
            <fieldType name="int" class="solr.TrieIntField"/>
            %s
          </types>
          <fields>
            <field name="id" type="int" indexed="true" stored="true"/>
            <field name="name" type="name" indexed="true" stored="true"/>
          </fields>
          <uniqueKey>id</uniqueKey>
        </schema>
        """
        .formatted(nameType);
  }

  /** A schema in which {@code name} is found only as a whole. */
  static String wholeNames() {
    return schema("<fieldType name='name' class='solr.StrField'/>");
  }

  static Operator of(TestGateway gateway, String keyspace, String name) {
    return new Operator(gateway, gateway.session(), keyspace, name);
  }

  /** Creates the table with two rows, and no index. */
  Operator withPets() {
    run("CREATE TABLE $T (id int PRIMARY KEY, name text, kg int, note text)");
    run("INSERT INTO $T (id, name, kg, note) VALUES (1, 'black cat', 4, 'shy')");
    run("INSERT INTO $T (id, name, kg, note) VALUES (2, 'brown dog', 20, 'loud')");
    return this;
  }

  Operator through(TestGateway other, CqlSession otherSession) {
    return new Operator(other, otherSession, keyspace, name);
  }

  /** The table as DSE names its core. */
  String core() {
    return keyspace + "." + name;
  }

  ResultSet run(String cql) {
    return session.execute(expand(cql));
  }

  List<String> warnings(String cql) {
    return run(cql).getExecutionInfo().getWarnings();
  }

  /** Asserts an Invalid error with all these words. */
  void refused(String cql, String... words) {
    assertThatThrownBy(() -> run(cql), "%s", cql)
        .isInstanceOf(InvalidQueryException.class)
        .hasMessageContainingAll(words);
  }

  void commit() {
    run("COMMIT SEARCH INDEX ON $T");
  }

  List<Integer> find(String query) {
    return run("SELECT id FROM $T WHERE solr_query = '" + query + "'").all().stream()
        .map(row -> row.getInt(0))
        .sorted()
        .toList();
  }

  /** Solr's own count, which includes documents whose rows are gone. */
  long count(String query) {
    return run("SELECT count(*) FROM $T WHERE solr_query = '" + query + "'").one().getLong(0);
  }

  /** Takes ACTIVE or PENDING, and SCHEMA or CONFIG. */
  String file(String state, String kind) {
    return run("DESCRIBE %s SEARCH INDEX %s ON $T".formatted(state, kind))
        .one()
        .getString("create_statement");
  }

  Row listing() {
    return run("LIST SEARCH INDEXES ON $T").one();
  }

  HttpResponse<String> get(String path) {
    return Http.send(request(path));
  }

  HttpResponse<String> upload(String file, String content) {
    return Http.send(
        request("/solr/resource/$T/" + file).POST(HttpRequest.BodyPublishers.ofString(content)));
  }

  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(gateway.url(expand(path)));
  }

  /** Takes the words of a command line, with blanks between them. */
  Run dsetool(String line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String words =
        "-h 127.0.0.1 --http-port " + gateway.httpAddress().getPort() + " " + expand(line);
    int exitCode =
        DseTool.run(
            words.split(" ", -1),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8));
    return new Run(exitCode, out.toString(UTF_8), err.toString(UTF_8));
  }

  private String expand(String text) {
    return text.replace("$T", core()).replace("$K", keyspace);
  }
}
