package dev.cqlgate.gateway.http.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.BlockingPool;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.net.EventLoops;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.session.SessionPool;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A port on loopback with a few routes. Closing it checks that no buffer or session has leaked. */
final class TestPort implements AutoCloseable {
  static final int MAX_BODY_BYTES = 100_000;

  final ManualClock clock = new ManualClock();
  final FakeLogins logins = new FakeLogins();
  final BlockingPool pool = new BlockingPool("test", HttpPort.MAX_RUNNING_REQUESTS);
  final HttpPort port;
  final SessionPool sessions = new SessionPool(logins, clock);
  private final EventLoops loop = EventLoops.ofHttp();
  private final UnpooledByteBufAllocator allocator = new UnpooledByteBufAllocator(false);
  private final List<RawHttpClient> clients = new ArrayList<>();

  TestPort(Map<String, String> settings) {
    Map<String, String> all = new HashMap<>(settings);
    all.putIfAbsent("http.listen", "127.0.0.1:0");
    port =
        new HttpPort(
            Settings.of(all).http(),
            loop,
            sessions,
            clock,
            HttpLimits.defaults(MAX_BODY_BYTES, MAX_BODY_BYTES, 256 << 20),
            allocator);
    port.mount("/health", AccessLevel.OPEN, call -> completedFuture(HttpReply.text(200, "ok")));
    port.mount(
        "/echo",
        AccessLevel.MANAGE,
        call -> completedFuture(HttpReply.of(200, "text/plain", call.body())));
    port.start();
  }

  RawHttpClient connect() throws IOException {
    RawHttpClient client =
        new RawHttpClient(new Socket(port.address().getAddress(), port.address().getPort()));
    clients.add(client);
    return client;
  }

  /** Sends a request on a new connection. */
  RawHttpClient.Reply exchange(String request) throws IOException {
    return connect().exchange(request);
  }

  /** Closes the port and its loop, as a gateway does. */
  void stop() {
    port.close();
    loop.close();
  }

  @Override
  public void close() throws IOException {
    stop();
    pool.close();
    sessions.close();
    for (RawHttpClient client : clients) {
      client.close();
    }
    assertThat(allocator.metric().usedDirectMemory() + allocator.metric().usedHeapMemory())
        .as("bytes of unreleased buffers")
        .isZero();
    assertThat(logins.open).as("sessions with an unreleased lease").hasValue(0);
  }
}
