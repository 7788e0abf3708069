package dev.cqlgate.it.relay;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import com.datastax.oss.protocol.internal.request.Options;
import com.datastax.oss.protocol.internal.request.Query;
import com.datastax.oss.protocol.internal.request.Startup;
import com.datastax.oss.protocol.internal.response.Ready;
import com.datastax.oss.protocol.internal.response.Supported;
import com.datastax.oss.protocol.internal.response.result.Rows;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.xerial.snappy.Snappy;

/** The gateway runs as a process of its own, so it would exit if its heap overflowed. */
class LimitsIT {
  private static final int CONNECTIONS = 4;
  private static final int FRAME_SIZE = 64 << 10;
  private static final String PING = "SELECT cluster_name FROM system.local";

  private static GatewayGroup group;
  private static TestGateway gateway;

  @BeforeAll
  static void start() {
    group = Backends.plain().newGroup();
    gateway =
        group.startProcess(
            Map.of(
                "limits.connections", String.valueOf(CONNECTIONS),
                "limits.frame_size", "64KiB",
                "limits.stalled_client_timeout", "3s"));
  }

  @BeforeEach
  void awaitEarlierConnections() {
    Await.until(() -> assertThat(gateway.metric("cqlgate_connections")).isZero());
  }

  @AfterAll
  static void stop() {
    String log = gateway.output();
    group.close();
    assertThat(log).doesNotContain("ERROR", "Exception");
  }

  static Stream<Named<byte[]>> malformed() {
    return Stream.of(
        Named.of("HTTP", "GET / HTTP/1.1\r\n\r\n".getBytes(StandardCharsets.US_ASCII)),
        Named.of("a negative length", header(0, Opcode.QUERY, -1)),
        Named.of("a length of 2 GiB", header(0, Opcode.QUERY, Integer.MAX_VALUE)),
        Named.of("an unknown opcode", header(0, 0x55, 0)),
        Named.of("a response's opcode", header(0, Opcode.RESULT, 0)),
        Named.of("a text longer than its body", frame(0, Opcode.QUERY, new byte[] {0x7f, 0, 0, 0})),
        Named.of("a batch without an end", frame(0, Opcode.BATCH, new byte[] {0, 0x7f, 0})),
        Named.of("compression that was not agreed", frame(1, Opcode.QUERY, new byte[8])),
        Named.of("another version", new byte[] {3, 0, 0, 1, Opcode.OPTIONS, 0, 0, 0, 0}));
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void malformedBytesCloseThatConnectionAlone(byte[] bytes) {
    try (RawClient bystander = RawClient.started(gateway.cqlAddress(), 4);
        RawClient client = RawClient.started(gateway.cqlAddress(), 4)) {
      client.write(bytes);

      RawClient.error(client.receive().message, ErrorCode.PROTOCOL_ERROR);
      assertThat(client.rest()).isEmpty();
      assertThat(bystander.query(PING)).isInstanceOf(Rows.class);
    }
  }

  @Test
  void aDamagedSegmentIsAProtocolError() {
    try (RawClient client = RawClient.started(gateway.cqlAddress(), 5)) {
      byte[] segment = client.framed(client.envelope(1, new Query(PING)));
      segment[segment.length / 2] ^= 1;
      client.write(segment);

      assertThat(RawClient.error(client.receive().message, ErrorCode.PROTOCOL_ERROR).message)
          .contains("damaged");
      assertThat(client.rest()).isEmpty();
    }
  }

  @Test
  void anOversizedRequestIsRefusedBeforeItArrivesAndTheConnectionGoesOn() {
    try (RawClient client = RawClient.started(gateway.cqlAddress(), 4)) {
      client.write(header(0, Opcode.QUERY, FRAME_SIZE + 1));

      assertThat(RawClient.error(client.receive().message, ErrorCode.INVALID).message)
          .contains("limits.frame_size");
      client.write(new byte[FRAME_SIZE + 1]);
      assertThat(client.query(PING)).isInstanceOf(Rows.class);
    }
  }

  @Test
  void theFrameSizeHoldsAfterDecompression() throws IOException {
    try (RawClient client = new RawClient(gateway.cqlAddress(), 4)) {
      assertThat(client.call(new Startup("snappy"))).isInstanceOf(Ready.class);

      client.write(frame(1, Opcode.QUERY, Snappy.compress(new byte[FRAME_SIZE * 10])));

      assertThat(RawClient.error(client.receive().message, ErrorCode.INVALID).message)
          .contains("limits.frame_size");
    }
  }

  @Test
  void aConnectionOverTheLimitIsToldSo() {
    List<RawClient> admitted = new ArrayList<>();
    while (admitted.size() < CONNECTIONS) {
      admitted.add(RawClient.started(gateway.cqlAddress(), 4));
    }
    try (RawClient extra = new RawClient(gateway.cqlAddress(), 4)) {
      assertThat(RawClient.error(extra.call(new Startup()), ErrorCode.OVERLOADED).message)
          .contains("limits.connections");
      assertThat(admitted.get(0).query(PING)).isInstanceOf(Rows.class);
    } finally {
      admitted.forEach(RawClient::close);
    }
  }

  @Test
  void aClientThatStopsReadingHoldsUpNobodyAndIsDropped() {
    Backends backends = Backends.plain();
    String table = backends.newKeyspace() + ".large";
    backends.session().execute("CREATE TABLE " + table + " (id int PRIMARY KEY, data blob)");
    backends
        .session()
        .execute(
            "INSERT INTO " + table + " (id, data) VALUES (1, ?)", ByteBuffer.allocate(1 << 20));
    try (RawClient bystander = RawClient.started(gateway.cqlAddress(), 4);
        RawClient deaf = RawClient.started(gateway.cqlAddress(), 4)) {
      double before = successfulReads();
      for (int stream = 1; stream <= 100; stream++) {
        deaf.send(stream, new Query("SELECT data FROM " + table));
      }

      Await.until(
          () -> {
            assertThat(bystander.call(Options.INSTANCE)).isInstanceOf(Supported.class);
            assertThat(gateway.metric("cqlgate_connections_dropped_total", "stalled")).isOne();
            assertThat(gateway.metric("cqlgate_connections")).isOne();
          });
      assertThat(successfulReads() - before).as("answers taken from Cassandra").isLessThan(30);
    }
  }

  private static double successfulReads() {
    return gateway.metric("cqlgate_requests_seconds_count", "read")
        - gateway.metric("cqlgate_request_errors_total", "read");
  }

  private static byte[] header(int flags, int opcode, int length) {
    return ByteBuffer.allocate(9)
        .put((byte) 4)
        .put((byte) flags)
        .putShort((short) 1)
        .put((byte) opcode)
        .putInt(length)
        .array();
  }

  private static byte[] frame(int flags, int opcode, byte[] body) {
    return ByteBuffer.allocate(9 + body.length)
        .put(header(flags, opcode, body.length))
        .put(body)
        .array();
  }
}
