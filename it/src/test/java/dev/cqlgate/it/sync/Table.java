package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Cli;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** A table as one session sees it. In statements, {@code $T} stands for its name. */
record Table(CqlSession session, String name) {
  private static final int IN_FLIGHT = 64;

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

  /** Solr's own count. It reads no row, so it neither hides nor repairs a stale document. */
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

  Cli.Result verify(TestGateway gateway, String... flags) {
    return Cli.verify(gateway, name, flags);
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
