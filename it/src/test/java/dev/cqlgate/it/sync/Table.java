package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.cli.Main;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** A table as one session sees it. In statements, {@code $T} stands for its name. */
record Table(CqlSession session, String name) {
  private static final int IN_FLIGHT = 64;

  /** What {@code cqlgate verify} printed, and its exit code. */
  record Verdict(int exitCode, String output) {}

  static Table create(CqlSession session, String name, String definition) {
    Table table = new Table(session, name);
    table.run("CREATE TABLE $T " + definition);
    return table;
  }

  Table indexed() {
    run("CREATE SEARCH INDEX ON $T");
    commit();
    return this;
  }

  Table through(CqlSession other) {
    return new Table(other, name);
  }

  ResultSet run(String cql, Object... values) {
    return session.execute(statement(cql, values));
  }

  ResultSet runAt(ConsistencyLevel level, String cql) {
    return session.execute(statement(cql).setConsistencyLevel(level));
  }

  /** Runs a statement for each number below the count. */
  void runEach(int count, IntFunction<String> cql) {
    List<CompletableFuture<?>> inFlight = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      inFlight.add(session.executeAsync(statement(cql.apply(i))).toCompletableFuture());
      if (inFlight.size() == IN_FLIGHT || i == count - 1) {
        inFlight.forEach(CompletableFuture::join);
        inFlight.clear();
      }
    }
  }

  void commit() {
    run("COMMIT SEARCH INDEX ON $T");
  }

  /** Solr's own count. It reads no row, so it hides no ghost and has none repaired. */
  long count(String query) {
    return search(query).one().getLong(0);
  }

  void awaitCount(String query, long expected) {
    Await.until(() -> assertThat(count(query)).as(query).isEqualTo(expected));
  }

  List<String> warnings() {
    return search("*:*").getExecutionInfo().getWarnings();
  }

  double metric(TestGateway gateway, String suffix) {
    return gateway.metric("cqlgate_index_" + suffix, '"' + name + '"');
  }

  Verdict verify(TestGateway gateway, String... flags) {
    List<String> words =
        new ArrayList<>(
            List.of("verify", name, "--http", Backends.hostAndPort(gateway.httpAddress())));
    words.addAll(List.of(flags));
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output);
    int exitCode =
        Main.commandLine().setOut(writer).setErr(writer).execute(words.toArray(String[]::new));
    return new Verdict(exitCode, output.toString());
  }

  private ResultSet search(String query) {
    return run("SELECT count(*) FROM $T WHERE solr_query = ?", query);
  }

  private SimpleStatement statement(String cql, Object... values) {
    return SimpleStatement.newInstance(cql.replace("$T", name), values);
  }

  /** The Solr collection that serves it. */
  String collection() {
    return run("EXPLAIN SELECT * FROM $T WHERE solr_query = '*:*'").one().getString("value");
  }
}
