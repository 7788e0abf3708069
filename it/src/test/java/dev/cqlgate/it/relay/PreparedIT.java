package dev.cqlgate.it.relay;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.protocol.internal.Message;
import com.datastax.oss.protocol.internal.ProtocolConstants;
import com.datastax.oss.protocol.internal.request.Batch;
import com.datastax.oss.protocol.internal.request.Execute;
import com.datastax.oss.protocol.internal.request.Prepare;
import com.datastax.oss.protocol.internal.request.query.QueryOptions;
import com.datastax.oss.protocol.internal.response.error.Unprepared;
import com.datastax.oss.protocol.internal.response.result.Prepared;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.Sessions;
import dev.cqlgate.it.fixture.TestGateway;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PreparedIT {
  private static GatewayGroup group;
  private static TestGateway gateway;
  private static TestGateway forgetful;
  private static CqlSession session;
  private static Notes notes;

  @BeforeAll
  static void start() {
    group = Backends.plain().newGroup();
    gateway = group.start(Map.of());
    forgetful = group.start(Map.of("limits.prepared_cache_size", "4KiB"));
    session = gateway.pinnedSessionBuilder().build();
    notes = Notes.create(Backends.plain(), session);
  }

  @AfterAll
  static void stop() {
    notes.close();
    session.close();
    group.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM %s WHERE solr_query = ?",
        "SELECT * FROM notes WHERE solr_query = ?",
        "SELECT * FROM notes WHERE id = ?",
        "INSERT INTO %s (id) VALUES (?)"
      })
  void everyGatewayGivesTheSameId(String statement) {
    assertThat(idOf(notes.cql(statement), gateway.cqlAddress()))
        .isEqualTo(idOf(notes.cql(statement), forgetful.cqlAddress()));
  }

  /** Drivers fail a statement whose id changes, as it would when a new index takes it over. */
  @ParameterizedTest
  @ValueSource(strings = {"%s", "notes"})
  void aStatementKeepsItsIdWhenItMovesFromTheIndexToCassandra(String table) {
    String cql = notes.cql("SELECT id FROM " + table + " WHERE body = ?");
    byte[] ours = idOf(cql, gateway.cqlAddress());
    session.execute(notes.cql("CREATE INDEX by_body ON %s (body)"));
    try {
      assertThat(idOf(cql, Backends.plain().cassandraAddresses().get(0))).isEqualTo(ours);
    } finally {
      session.execute("DROP INDEX " + notes.keyspace() + ".by_body");
    }
  }

  @Test
  void anIdThatOnlyCassandraKnowsIsUnprepared() {
    byte[] id =
        idOf(
            notes.cql("INSERT INTO %s (id, body) VALUES (1, 'unseen')"),
            Backends.plain().cassandraAddresses().get(0));
    Message batch =
        new Batch(
            ProtocolConstants.BatchType.LOGGED,
            List.of(id),
            List.of(List.of()),
            ProtocolConstants.ConsistencyLevel.ONE,
            ProtocolConstants.ConsistencyLevel.SERIAL,
            QueryOptions.NO_DEFAULT_TIMESTAMP,
            null,
            QueryOptions.NO_NOW_IN_SECONDS);
    try (RawClient client = RawClient.started(gateway.cqlAddress(), 4)) {
      for (Message request : List.of(new Execute(id, QueryOptions.DEFAULT), batch)) {
        assertThat(client.call(request))
            .isInstanceOfSatisfying(Unprepared.class, error -> assertThat(error.id).isEqualTo(id));
      }
    }
    assertThat(session.execute(notes.cql("SELECT id FROM %s WHERE id = 1"))).isEmpty();
  }

  @Test
  void statementsSurviveARestartOfTheGateway() {
    try (CqlSession client =
        gateway
            .pinnedSessionBuilder()
            .withConfigLoader(
                Sessions.config().withBoolean(DefaultDriverOption.REPREPARE_ENABLED, false).build())
            .build()) {
      PreparedStatement insert =
          client.prepare(notes.cql("INSERT INTO %s (id, body) VALUES (?, 'restarted')"));
      PreparedStatement update =
          client.prepare(notes.cql("UPDATE %s SET body = 'restarted' WHERE id = ?"));
      PreparedStatement search =
          client.prepare(notes.cql("SELECT id FROM %s WHERE solr_query = ?"));

      gateway.stop();
      gateway.start();

      Await.until(() -> client.execute(insert.bind(10)));
      client.execute(BatchStatement.newInstance(BatchType.LOGGED, update.bind(11)));
      Await.until(notes::commit);
      assertThat(client.execute(search.bind("body:restarted")).map(row -> row.getInt(0)))
          .containsExactlyInAnyOrder(10, 11);
    }
  }

  @Test
  void statementsSurviveTheirEviction() {
    try (CqlSession client = forgetful.pinnedSessionBuilder().build()) {
      List<PreparedStatement> inserts =
          IntStream.range(100, 130)
              .mapToObj(
                  id ->
                      client.prepare(
                          notes.cql("INSERT INTO %s (id, body) VALUES (" + id + ", 'evicted')")))
              .toList();

      inserts.forEach(insert -> client.execute(insert.bind()));

      assertThat(notes.committed("evicted")).hasSize(30);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"V4", "V5"})
  void aSearchSeesAColumnThatWasAddedAfterItWasPrepared(String version) {
    String column = "added_" + version;
    notes.put(20, "altered");
    notes.commit();
    try (CqlSession client =
        gateway
            .pinnedSessionBuilder()
            .withConfigLoader(
                Sessions.config().withString(DefaultDriverOption.PROTOCOL_VERSION, version).build())
            .build()) {
      PreparedStatement search = client.prepare(notes.cql("SELECT * FROM %s WHERE solr_query = ?"));
      assertThat(client.execute(search.bind("body:altered"))).hasSize(1);

      client.execute(notes.cql("ALTER TABLE %s ADD " + column + " int"));
      client.execute(notes.cql("UPDATE %s SET " + column + " = 7 WHERE id = 20"));

      for (int execution = 0; execution < 2; execution++) {
        Row row = client.execute(search.bind("body:altered")).one();
        assertThat(row.getInt(column)).isEqualTo(7);
        assertThat(row.getString("body")).isEqualTo("altered");
      }
    }
  }

  private static byte[] idOf(String cql, InetSocketAddress server) {
    try (RawClient client = RawClient.started(server, 4)) {
      client.query("USE " + notes.keyspace());
      Message reply = client.call(new Prepare(cql));
      assertThat(reply).isInstanceOf(Prepared.class);
      return ((Prepared) reply).preparedQueryId;
    }
  }
}
