package dev.cqlgate.it.relay;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.protocol.internal.Message;
import com.datastax.oss.protocol.internal.ProtocolConstants.Opcode;
import com.datastax.oss.protocol.internal.request.Query;
import com.datastax.oss.protocol.internal.response.result.Rows;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Many clients move more than the gateway's heap holds. Its process would end if that overflowed.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MemoryIT {
  private static final int CLIENTS = 30;
  private static final int MEGABYTES = 10;

  private final Backends backends = Backends.plain();
  private final GatewayGroup group = backends.newGroup();
  private final TestGateway gateway = group.startProcess(Map.of());
  private final String keyspace = backends.newKeyspace();
  private final String table = keyspace + ".large";
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<RawClient> clients = new ArrayList<>();

  @BeforeAll
  void fill() {
    backends.session().execute("CREATE TABLE " + table + " (id int PRIMARY KEY, data blob)");
    for (int id = 0; id < MEGABYTES; id++) {
      backends
          .session()
          .execute(
              "INSERT INTO " + table + " (id, data) VALUES (?, ?)",
              id,
              ByteBuffer.allocate(1 << 20));
    }
  }

  @AfterEach
  void hangUp() {
    clients.forEach(RawClient::close);
    clients.clear();
    Await.until(() -> assertThat(gateway.metric("cqlgate_connections")).isZero());
  }

  @AfterAll
  void stop() {
    threads.shutdownNow();
    String log = gateway.output();
    group.close();
    backends.session().execute("DROP KEYSPACE " + keyspace);
    assertThat(log).doesNotContain("ERROR", "Exception");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void largeRepliesTakeTurns(int version) {
    onEachClient(
            version,
            client -> assertThat(rows(client.query("SELECT * FROM " + table))).isEqualTo(MEGABYTES))
        .join();
  }

  @Test
  void unfinishedRequestsCannotFillTheHeapOrHoldUpSmallOnes() {
    byte[] half =
        ByteBuffer.allocate(MEGABYTES << 20)
            .put(new byte[] {4, 0, 0, 1, Opcode.QUERY})
            .putInt(16 << 20)
            .array();
    CompletableFuture<Void> sending = onEachClient(4, client -> writeUnlessDropped(client, half));

    Await.until(
        () ->
            assertThat(gateway.metric("cqlgate_connections_dropped_total", "stalled"))
                .isPositive());
    assertThat(rows(connect(4).query("SELECT id FROM " + table))).isEqualTo(MEGABYTES);
    hangUp();
    sending.join();
  }

  @Test
  void aSlowReaderIsSentNoMoreThanItTakes() {
    RawClient slow = connect(4);
    double before = gateway.metric("cqlgate_requests_seconds_count", "read");
    for (int stream = 1; stream <= 100; stream++) {
      slow.send(stream, new Query("SELECT data FROM " + table + " WHERE id = 1"));
    }

    for (int taken = 1; taken <= 100; taken++) {
      assertThat(rows(slow.receive().message)).isOne();
      assertThat(gateway.metric("cqlgate_requests_seconds_count", "read") - before)
          .as("replies taken from Cassandra")
          .isLessThan(taken + 30);
    }
  }

  private CompletableFuture<Void> onEachClient(int version, Consumer<RawClient> action) {
    List<RawClient> all = Stream.generate(() -> connect(version)).limit(CLIENTS).toList();
    return CompletableFuture.allOf(
        all.stream()
            .map(client -> CompletableFuture.runAsync(() -> action.accept(client), threads))
            .toArray(CompletableFuture<?>[]::new));
  }

  private RawClient connect(int version) {
    RawClient client = RawClient.started(gateway.cqlAddress(), version);
    clients.add(client);
    return client;
  }

  private static void writeUnlessDropped(RawClient client, byte[] bytes) {
    try {
      client.write(bytes);
    } catch (UncheckedIOException expected) {
      // The gateway closes connections that keep others waiting.
    }
  }

  private static int rows(Message reply) {
    assertThat(reply).isInstanceOf(Rows.class);
    return ((Rows) reply).getData().size();
  }
}
