package dev.cqlgate.it.relay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.ResultSet;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.protocol.internal.Frame;
import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.request.Options;
import com.datastax.oss.protocol.internal.request.Query;
import com.datastax.oss.protocol.internal.request.Register;
import com.datastax.oss.protocol.internal.request.Startup;
import com.datastax.oss.protocol.internal.response.Ready;
import com.datastax.oss.protocol.internal.response.Result;
import com.datastax.oss.protocol.internal.response.Supported;
import com.datastax.oss.protocol.internal.response.event.SchemaChangeEvent;
import com.datastax.oss.protocol.internal.response.result.Rows;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Sessions;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProtocolIT {
  private static TestGateway gateway;
  private static CqlSession session;
  private static Notes notes;

  @BeforeAll
  static void createTable() {
    gateway = Backends.plain().gateway();
    session = gateway.session();
    notes = Notes.create(Backends.plain(), session);
  }

  @AfterAll
  static void dropTable() {
    notes.close();
  }

  @ParameterizedTest
  @CsvSource({
    "V3,none",
    "V3,lz4",
    "V3,snappy",
    "V4,none",
    "V4,lz4",
    "V4,snappy",
    "V5,none",
    "V5,lz4"
  })
  void carriesLargeAndManySmallMessages(String version, String compression) {
    byte[] data = new byte[400_000];
    new Random(1).nextBytes(data);
    String word = version + compression;
    try (CqlSession client =
        gateway
            .sessionBuilder()
            .withConfigLoader(
                Sessions.config()
                    .withString(DefaultDriverOption.PROTOCOL_VERSION, version)
                    .withString(DefaultDriverOption.PROTOCOL_COMPRESSION, compression)
                    .build())
            .build()) {
      client.execute(
          notes.cql("INSERT INTO %s (id, body, data) VALUES (1, ?, ?)"),
          word + " filler".repeat(40_000),
          ByteBuffer.wrap(data));
      PreparedStatement echo = client.prepare("SELECT (int) ? FROM system.local");
      List<CompletableFuture<AsyncResultSet>> replies =
          IntStream.range(0, 200)
              .mapToObj(i -> client.executeAsync(echo.bind(i)).toCompletableFuture())
              .toList();
      notes.commit();

      assertThat(replies.stream().map(reply -> reply.join().one().getInt(0)))
          .containsExactlyElementsOf(IntStream.range(0, 200).boxed().toList());
      for (String where : List.of("id = 1", "solr_query = 'body:" + word + "'")) {
        Row row = client.execute(notes.cql("SELECT data FROM %s WHERE " + where)).one();
        assertThat(row.getByteBuffer(0)).isEqualTo(ByteBuffer.wrap(data));
      }
    }
  }

  @Test
  void theJavaDriverStepsDownFromTheDseVersions() {
    assertThat(session.getContext().getProtocolVersion()).isEqualTo(ProtocolVersion.V5);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x42, 0x41, 7})
  void refusesAnUnknownVersionInTheWordsThatDriversLookFor(int version) {
    try (RawClient client = new RawClient(gateway.cqlAddress(), 5)) {
      client.write(new byte[] {(byte) version, 0, 0, 9, 5, 0, 0, 0, 0});

      Frame reply = client.receive();

      assertThat(reply.protocolVersion).isEqualTo(5);
      assertThat(reply.streamId).isZero();
      assertThat(RawClient.error(reply.message, ErrorCode.PROTOCOL_ERROR).message)
          .startsWith("Invalid or unsupported protocol version (" + version + ")");
      assertThat(client.rest()).isEmpty();
    }
  }

  @Test
  void refusesVersion2InItsOwnShorterHeader() {
    try (RawClient client = new RawClient(gateway.cqlAddress(), 4)) {
      client.write(new byte[] {2, 0, 0, 5, 0, 0, 0, 0});

      ByteBuffer reply = ByteBuffer.wrap(client.rest());

      assertThat(reply.get(0)).isEqualTo((byte) 0x82);
      assertThat(reply.getInt(4)).isEqualTo(reply.limit() - 8);
      assertThat(reply.getInt(8)).isEqualTo(ErrorCode.PROTOCOL_ERROR);
    }
  }

  @Test
  void refusesSnappyOnVersion5() {
    try (RawClient client = new RawClient(gateway.cqlAddress(), 5)) {
      assertThat(
              RawClient.error(client.call(new Startup("snappy")), ErrorCode.PROTOCOL_ERROR).message)
          .contains("Snappy");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5})
  void answersHeartbeatsWithOnlyWhatItSupports(int version) {
    try (RawClient client = RawClient.started(gateway.cqlAddress(), version)) {
      Map<String, List<String>> offered = ((Supported) client.call(Options.INSTANCE)).options;

      assertThat(offered).containsOnlyKeys("CQL_VERSION", "COMPRESSION", "PROTOCOL_VERSIONS");
      assertThat(offered.get("PROTOCOL_VERSIONS")).containsExactly("3/v3", "4/v4", "5/v5");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void answersEachOfManyRequestsInOneSegmentOnItsOwnStream(int version) {
    notes.put(2, "streams");
    notes.commit();
    List<Integer> streams = IntStream.range(0, 150).map(i -> 32767 - i * 219).boxed().toList();
    try (RawClient client = RawClient.started(gateway.cqlAddress(), version)) {
      ByteArrayOutputStream requests = new ByteArrayOutputStream();
      for (int stream : streams) {
        String where = stream % 5 == 0 ? "solr_query = 'body:streams'" : "id = 2";
        String cql = notes.cql("SELECT (int) " + stream + " FROM %s WHERE " + where);
        requests.writeBytes(client.envelope(stream, new Query(cql)));
      }
      client.write(client.framed(requests.toByteArray()));

      List<Integer> answered = new ArrayList<>();
      while (answered.size() < streams.size()) {
        Frame reply = client.receive();
        assertThat(((Rows) reply.message).getData().element().get(0).getInt())
            .isEqualTo(reply.streamId);
        answered.add(reply.streamId);
      }

      assertThat(answered).containsExactlyInAnyOrderElementsOf(streams);
      assertThat(client.call(Options.INSTANCE)).isInstanceOf(Supported.class);
    }
  }

  @Test
  void aWriteSentRightBehindAUseLandsInThatKeyspacesIndex() {
    try (RawClient client = RawClient.started(gateway.cqlAddress(), 4)) {
      client.query("USE system");
      client.pipeline(
          "USE " + notes.keyspace(), "INSERT INTO notes (id, body) VALUES (3, 'pipelined')");
      RawClient.error(client.query("USE no_such_keyspace"), ErrorCode.INVALID);
      client.query("INSERT INTO notes (id, body) VALUES (4, 'pipelined')");
    }

    assertThat(notes.committed("pipelined")).containsExactlyInAnyOrder(3, 4);
  }

  @Test
  void aUseSentRightBehindATruncateLeavesItInTheEarlierKeyspace() {
    try (Notes earlier = Notes.create(Backends.plain(), session);
        RawClient client = RawClient.started(gateway.cqlAddress(), 4)) {
      earlier.put(1, "truncated");
      notes.put(8, "truncated");
      earlier.commit();
      client.query("USE " + earlier.keyspace());

      assertThat(client.pipeline("TRUNCATE notes", "USE " + notes.keyspace()))
          .hasOnlyElementsOfType(Result.class);

      assertThat(session.execute(earlier.cql("SELECT id FROM %s"))).isEmpty();
      assertThat(notes.committed("truncated")).containsExactly(8);
    }
  }

  @Test
  void followsTheKeyspaceOfARequest() {
    String keyspace = notes.keyspace();
    String insert = "INSERT INTO notes (id, body) VALUES (?, 'perrequest')";
    session.execute(SimpleStatement.newInstance(insert, 5).setKeyspace(keyspace));
    session.execute(
        session.prepare(SimpleStatement.newInstance(insert).setKeyspace(keyspace)).bind(6));
    session.execute(
        BatchStatement.newInstance(BatchType.UNLOGGED, SimpleStatement.newInstance(insert, 7))
            .setKeyspace(keyspace));
    notes.commit();

    SimpleStatement search =
        SimpleStatement.newInstance("SELECT id FROM notes WHERE solr_query = 'body:perrequest'")
            .setKeyspace(keyspace);
    assertThat(session.execute(search).map(row -> row.getInt(0)))
        .containsExactlyInAnyOrder(5, 6, 7);
    assertThat(session.execute(session.prepare(search).bind())).hasSize(3);
  }

  @Test
  void keepsUnsetAndNamedValuesAndACustomPayload() {
    session.execute(
        SimpleStatement.newInstance(
                notes.cql("UPDATE %s SET body = :body WHERE id = :id"),
                Map.of("id", 8, "body", "named"))
            .setCustomPayload(Map.of("origin", UTF_8.encode("test"))));
    session.execute(
        session
            .prepare(notes.cql("INSERT INTO %s (id, body, data) VALUES (?, ?, 0x01)"))
            .bind()
            .setInt(0, 8));

    assertThat(notes.committed("named")).containsExactly(8);
  }

  @Test
  void passesWarningsAndTracesOn() {
    ResultSet counted =
        session.execute(
            SimpleStatement.newInstance(notes.cql("SELECT count(*) FROM %s")).setTracing(true));

    assertThat(counted.getExecutionInfo().getWarnings())
        .containsExactly("Aggregation query used without partition key");
    Await.until(
        () -> assertThat(counted.getExecutionInfo().getQueryTrace().getEvents()).isNotEmpty());
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void tellsRegisteredClientsOfSchemaChanges(int version) {
    try (RawClient client = RawClient.started(gateway.cqlAddress(), version)) {
      assertThat(client.call(new Register(List.of("SCHEMA_CHANGE")))).isInstanceOf(Ready.class);

      Backends.plain()
          .session()
          .execute("CREATE TYPE " + notes.keyspace() + ".added" + version + " (a int)");

      Frame event = client.receive();
      while (!("added" + version).equals(((SchemaChangeEvent) event.message).object)) {
        event = client.receive();
      }
      assertThat(event.streamId).isEqualTo(-1);
      assertThat(((SchemaChangeEvent) event.message).keyspace).isEqualTo(notes.keyspace());
    }
  }
}
