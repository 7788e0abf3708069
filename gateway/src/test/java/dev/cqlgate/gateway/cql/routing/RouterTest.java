package dev.cqlgate.gateway.cql.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.type.DataTypes;
import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import com.datastax.oss.protocol.internal.response.result.SetKeyspace;
import dev.cqlgate.catalog.InMemoryCatalog;
import dev.cqlgate.concurrent.Closer;
import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.gateway.cql.relay.CqlPort;
import dev.cqlgate.gateway.cql.relay.RelayLimits;
import dev.cqlgate.gateway.cql.statement.ClientRequest;
import dev.cqlgate.gateway.cql.statement.LocalStatement;
import dev.cqlgate.gateway.cql.statement.PreparedMetadata;
import dev.cqlgate.gateway.cql.statement.StatementInterceptor;
import dev.cqlgate.gateway.net.EventLoops;
import dev.cqlgate.gateway.upstream.CassandraNodes;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.Envelope;
import dev.cqlgate.protocol.HandshakeMessages;
import dev.cqlgate.protocol.QueryOptions;
import dev.cqlgate.protocol.Reply;
import dev.cqlgate.protocol.Request;
import dev.cqlgate.protocol.StatementId;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.write.InFlightWrites;
import dev.cqlgate.write.WritePlanner;
import dev.cqlgate.write.WriteService;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The CQL port and its router, between a client and a Cassandra that the test plays itself. */
@Timeout(60)
class RouterTest {
  private static final TableShape NOTES =
      TableShape.of(
          new TableId("ks", "notes"),
          new UUID(0, 1),
          List.of(
              new Column("id", DataTypes.INT, Column.Kind.PARTITION_KEY),
              new Column("body", DataTypes.TEXT, Column.Kind.REGULAR)));
  private static final QueryOptions ONE = QueryOptions.at(ConsistencyLevel.ONE, BoundValues.NONE);
  private static final Envelope VOID = Reply.VOID.encode(EnvelopeSocket.VERSION);
  private static final String PLAIN_READ = "SELECT * FROM ks.other";
  private static final String DELETE = "DELETE FROM ks.notes WHERE id = 1";
  private static final String OF_DSE = "CREATE TABLE ks.t (k int PRIMARY KEY) WITH nodesync = {}";

  private record Journalled(List<DirtyMark> marks, CompletableFuture<PendingWrite> done) {}

  private final Closer closer = new Closer();
  private final InMemoryCatalog catalog = new InMemoryCatalog().index(NOTES);
  private final BlockingQueue<Journalled> journal = new LinkedBlockingQueue<>();
  private final BlockingQueue<Outcome> outcomes = new LinkedBlockingQueue<>();
  private CqlPort port;
  private EnvelopeSocket client;
  private EnvelopeSocket cassandra;

  @BeforeEach
  void connect() throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    ServerSocket node = closer.add(new ServerSocket(0, 1, loopback));
    MeterRegistry meters = new SimpleMeterRegistry();
    port =
        new CqlPort(
            closer.add(EventLoops.ofRelay(1)),
            new InetSocketAddress(loopback, 0),
            Optional.empty());
    port.open(
        new CassandraNodes() {
          @Override
          public List<InetSocketAddress> candidates() {
            return List.of((InetSocketAddress) node.getLocalSocketAddress());
          }

          @Override
          public Optional<SSLEngine> newTlsEngine(InetSocketAddress address) {
            return Optional.empty();
          }
        },
        newRouter(meters),
        new RelayLimits(1 << 20, 1, Duration.ofMinutes(1)),
        new ManualClock(),
        meters);
    client = closer.add(new EnvelopeSocket(new Socket(loopback, port.address().getPort()), false));
    client.send(HandshakeMessages.plainStartup(EnvelopeSocket.VERSION));
    cassandra = closer.add(new EnvelopeSocket(node.accept(), true));
    cassandra.replyWith(new Envelope(EnvelopeSocket.VERSION, 0, 0, Opcode.READY, new byte[0]));
    assertThat(client.receive().opcode()).isEqualTo(Opcode.READY);
  }

  @AfterEach
  void close() {
    closer.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PLAIN_READ,
        "SELECT * FROM ks.notes WHERE id = 1",
        "SELECT * FROM ks.other WHERE body = 'solr_query'",
        "DELETE FROM ks.other WHERE id = 1",
        "CREATE TABLE ks.t (",
        OF_DSE,
        "nonsense"
      })
  void ordinaryCqlIsRelayedByteForByte(String cql) throws IOException {
    Envelope request = query(cql).onStream(77);
    client.send(request);
    assertThat(cassandra.replyWith(VOID).body()).isEqualTo(request.body());
    assertThat(client.receive()).usingRecursiveComparison().isEqualTo(VOID.onStream(77));
    assertThat(journal).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "SELECT * FROM ks.notes WHERE solr_query = '*:*' | search",
        "EXPLAIN SELECT * FROM ks.notes | search",
        "SELECT * FROM system.peers | topology",
        "COMMIT SEARCH INDEX ON ks.notes | ddl"
      })
  void theGatewaysOwnStatementsGoToTheirInterceptor(String cql, String interceptor)
      throws IOException {
    client.send(query(cql));
    assertThat(Reply.decode(client.receive()).warnings()).containsExactly(interceptor);
  }

  @Test
  void plainPredicatesReachTheIndexOnlyAfterCassandraRefusesThem() throws IOException {
    client.send(query("SELECT * FROM ks.notes WHERE body = 'x'"));
    cassandra.replyWith(error(ErrorCode.INVALID, "To run this query, use ALLOW FILTERING"));
    assertThat(Reply.decode(client.receive()).warnings()).containsExactly("fallback");
  }

  @Test
  void aBadValueInValidCqlKeepsCassandrasError() throws IOException {
    client.send(query("SELECT * FROM ks.notes WHERE id = ?"));
    cassandra.replyWith(error(ErrorCode.INVALID, "Invalid amount of bind variables"));
    assertThat(cassandra.replyWith(VOID).opcode()).isEqualTo(Opcode.PREPARE);
    assertThat(CqlError.decode(client.receive())).hasMessage("Invalid amount of bind variables");
  }

  @ParameterizedTest
  @ValueSource(ints = {ErrorCode.UNAUTHORIZED, ErrorCode.OVERLOADED, ErrorCode.SERVER_ERROR})
  void ddlIsSentAgainOnlyAfterARefusalOfItsText(int code) throws IOException {
    client.send(query(OF_DSE));
    cassandra.replyWith(error(code, "Unknown property 'nodesync'"));
    assertThat(CqlError.decode(client.receive()).code()).isEqualTo(code);

    client.send(query(OF_DSE));
    cassandra.replyWith(error(ErrorCode.SYNTAX_ERROR, "Unknown property 'nodesync'"));
    assertThat(Request.Query.decode(cassandra.replyWith(VOID)).cql())
        .isEqualTo("CREATE TABLE ks.t (k int PRIMARY KEY) ");
    assertThat(Reply.decode(client.receive()).warnings())
        .singleElement()
        .asString()
        .contains("nodesync");
  }

  @Test
  void aMissingTypeOfDseNamesItsJarEvenWhereCassandraDoesNotNameTheType() throws IOException {
    Envelope missing =
        error(
            ErrorCode.SYNTAX_ERROR,
            "Unable to find abstract-type class 'org.apache.cassandra.db.marshal.PointType'");
    Envelope crash =
        error(ErrorCode.SYNTAX_ERROR, "Failed parsing statement: NullPointerException");
    client.send(query("CREATE TYPE ks.u (a 'PointType')"));
    cassandra.replyWith(missing);
    assertThat(CqlError.decode(client.receive()))
        .hasMessageContaining("cqlgate-cassandra-types.jar");

    client.send(query("CREATE TYPE ks.u (a tuple<'PointType'>)"));
    cassandra.replyWith(crash);
    assertThat(cassandra.replyWith(missing).opcode()).isEqualTo(Opcode.PREPARE);
    assertThat(CqlError.decode(client.receive()))
        .hasMessageContaining("cqlgate-cassandra-types.jar");

    client.send(query("CREATE TYPE ks.u (a tuple<'PointType', 'Typo'>)"));
    cassandra.replyWith(crash);
    cassandra.replyWith(VOID);
    assertThat(CqlError.decode(client.receive())).hasMessageContaining("Failed parsing");
  }

  @Test
  void anIndexedWriteWaitsForTheJournalAndHoldsUpNoOtherRequest() throws Exception {
    client.send(query(DELETE).onStream(1));
    Journalled write = journal.take();
    client.send(query(PLAIN_READ).onStream(2));
    assertThat(Request.Query.decode(cassandra.replyWith(VOID)).cql()).isEqualTo(PLAIN_READ);
    assertThat(client.receive().stream()).isEqualTo(2);
    CompletableFuture<Void> settled = port.writesSettled();

    write.done.complete(outcomes::add);
    Envelope relayed = cassandra.receive();
    assertThat(Request.Query.decode(relayed).cql()).isEqualTo(DELETE);
    assertThat(settled).isNotDone();

    cassandra.send(VOID.onStream(relayed.stream()));
    assertThat(client.receive().stream()).isEqualTo(1);
    assertThat(outcomes).containsExactly(Outcome.APPLIED);
    settled.join();
  }

  @Test
  void aWriteWhoseConnectionIsLostMayHaveApplied() throws Exception {
    client.send(query(DELETE));
    journal.take().done.complete(outcomes::add);
    cassandra.receive();
    cassandra.close();
    assertThat(client.receive().isError()).isTrue();
    assertThat(outcomes).containsExactly(Outcome.UNKNOWN);
  }

  @Test
  void aBatchIsJournalledOnceAndItsRefusalIsReported() throws Exception {
    List<Request.Batch.Child> children =
        Stream.of(DELETE, "DELETE FROM ks.other WHERE id = 2", "DELETE FROM ks.notes WHERE id = 3")
            .<Request.Batch.Child>map(cql -> new Request.Batch.TextChild(cql, BoundValues.NONE))
            .toList();
    client.send(new Request.Batch(0, children, ONE).encode(EnvelopeSocket.VERSION));
    Journalled write = journal.take();
    assertThat(write.marks)
        .extracting(mark -> mark.prefix().describe(NOTES))
        .containsExactly("id=1", "id=3");
    write.done.complete(outcomes::add);
    cassandra.replyWith(error(ErrorCode.UNAUTHORIZED, "no MODIFY permission"));
    assertThat(CqlError.decode(client.receive())).hasMessage("no MODIFY permission");
    assertThat(outcomes).containsExactly(Outcome.REFUSED);
  }

  @Test
  void aWriteBehindAUseMeansTheNewKeyspace() throws Exception {
    client.send(query("USE ks").onStream(1));
    client.send(query("DELETE FROM notes WHERE id = 1").onStream(2));
    cassandra.replyWith(Reply.of(new SetKeyspace("ks")).encode(EnvelopeSocket.VERSION));
    assertThat(journal.take().marks).extracting(DirtyMark::table).containsExactly(NOTES.id());
  }

  @Test
  void aNewIndexReroutesAStatementThatWasSeenBefore() throws Exception {
    catalog.index();
    client.send(query(DELETE));
    cassandra.replyWith(VOID);
    client.receive();
    catalog.index(NOTES);
    client.send(query(DELETE));
    assertThat(journal.take().marks).hasSize(1);
  }

  @Test
  void anUnknownPreparedIdIsNotRelayed() throws IOException {
    client.send(
        new Request.Execute(StatementId.digestOf(DELETE), Request.Execute.NO_METADATA_ID, ONE)
            .encode(EnvelopeSocket.VERSION));
    assertThat(CqlError.decode(client.receive()).code()).isEqualTo(ErrorCode.UNPREPARED);
  }

  private Router newRouter(MeterRegistry meters) {
    StatementParser parser = new StatementParser(8);
    WritePlanner writes = new WritePlanner(parser, meters);
    DirtyRows dirtyRows =
        (marks, consistency, bytes) -> {
          Journalled write = new Journalled(marks, new CompletableFuture<>());
          journal.add(write);
          return write.done;
        };
    RoutePlanner.Interceptors interceptors =
        new RoutePlanner.Interceptors(
            warning("search"), warning("fallback"), warning("topology"), warning("ddl"));
    return new Router(
        new RoutePlanner(parser, catalog, interceptors, writes, Runnable::run, meters),
        new PreparedStatements(1 << 20, catalog, () -> null, meters),
        () -> false,
        new WriteService(writes, catalog, dirtyRows, new InFlightWrites()));
  }

  /** Takes every statement, and replies with its own name as a warning. */
  private static StatementInterceptor warning(String name) {
    return (statement, text, keyspace) ->
        Optional.of(
            new LocalStatement() {
              @Override
              public CompletableFuture<PreparedMetadata> describe(UserSession session) {
                throw new AssertionError(text);
              }

              @Override
              public CompletableFuture<Reply> run(ClientRequest request, QueryOptions options) {
                return completedFuture(Reply.VOID.plusWarnings(List.of(name)));
              }
            });
  }

  private static Envelope query(String cql) {
    return new Request.Query(cql, ONE).encode(EnvelopeSocket.VERSION);
  }

  private static Envelope error(int code, String message) {
    return CqlError.of(code, message).encode(EnvelopeSocket.VERSION);
  }
}
