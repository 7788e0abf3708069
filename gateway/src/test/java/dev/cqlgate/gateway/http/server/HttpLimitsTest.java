package dev.cqlgate.gateway.http.server;

import static dev.cqlgate.gateway.http.server.RawHttpClient.head;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.ReplyStream;
import dev.cqlgate.session.SessionPool;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each bound, with small limits, embedded channels and a manual clock. */
class HttpLimitsTest {
  private static final String LOGIN = FakeLogins.HEADER;
  private static final int LARGE_BYTES = 100_000;
  private static final HttpLimits LIMITS =
      new HttpLimits(
          /* maxConnections= */ 4,
          HttpLimits.Requests.ofUploads(0, 0, 0),
          HttpLimits.Requests.ofUploads(0, 0, 0),
          HttpLimits.Requests.ofUploads(/* maxRunning= */ 1, /* maxWaiting= */ 1, LARGE_BYTES),
          /* maxUnsentBytes= */ 2 * LARGE_BYTES,
          /* idleTimeout= */ Duration.ofSeconds(10),
          /* requestTimeout= */ Duration.ofSeconds(20),
          /* writeTimeout= */ Duration.ofSeconds(40));
  private static final HttpReply OK = HttpReply.text(200, "ok");

  private final ManualClock clock = new ManualClock();
  private final FakeLogins logins = new FakeLogins();
  private final SessionPool sessions = new SessionPool(logins, clock);
  private final UnpooledByteBufAllocator allocator = new UnpooledByteBufAllocator(false);
  private final RouteTable routes = new RouteTable();
  private final ConnectionLimiter connections = new ConnectionLimiter(LIMITS, clock);
  private final Dispatcher dispatcher =
      new Dispatcher(
          routes,
          new BrowserFilter(List.of(), true, new CrossOrigin(List.of())),
          LIMITS,
          new BasicAuthenticator(sessions));
  private final List<EmbeddedClient> clients = new ArrayList<>();
  private final CompletableFuture<HttpReply> slow = new CompletableFuture<>();

  @BeforeEach
  void mountRoutes() {
    HttpReply large = HttpReply.text(200, "x".repeat(LARGE_BYTES));
    routes.add("/health", AccessLevel.OPEN, call -> completedFuture(OK));
    routes.add("/metrics", AccessLevel.OPEN, call -> completedFuture(large));
    routes.add("/quick", AccessLevel.VIEW, call -> completedFuture(OK));
    routes.add("/slow", AccessLevel.VIEW, call -> slow);
  }

  @AfterEach
  void nothingHasLeaked() {
    slow.complete(OK);
    clients.forEach(EmbeddedClient::hangUp);
    clients.forEach(EmbeddedClient::run);
    assertThat(request(head("GET /quick", LOGIN, "Connection: close")).received())
        .as("the permit is free")
        .endsWith("ok");
    sessions.close();
    assertThat(logins.open).as("sessions with an unreleased lease").hasValue(0);
    assertThat(allocator.metric().usedDirectMemory() + allocator.metric().usedHeapMemory())
        .as("bytes of unreleased buffers")
        .isZero();
  }

  @Test
  void aConnectionWithoutARequestTimesOut() {
    EmbeddedClient silent = request("");
    pass(9);
    EmbeddedClient served = request(head("GET /health"));
    assertThat(silent.isOpen()).isTrue();

    pass(1);
    assertThat(silent.isOpen()).isFalse();
    assertThat(served.isOpen()).isTrue();
    pass(9);
    assertThat(served.isOpen()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /hea",
        "POST /quick HTTP/1.1\r\nContent-Length: 99\r\n\r\n",
        "POST /quick HTTP/1.1\r\nAuthorization: Basic YW5uOnNlY3JldA==\r\nContent-Length: 99\r\n\r\n"
      })
  void aTrickleDoesNotExtendTheRequestTimeout(String start) {
    EmbeddedClient client = request(start);
    for (int second = 0; second < 20; second++) {
      assertThat(client.isOpen()).isTrue();
      client.send("x");
      pass(1);
    }

    assertThat(client.isOpen()).isFalse();
  }

  @Test
  void noTimeoutRunsWhileTheClientWaitsForTheGateway() {
    EmbeddedClient running = request(head("GET /slow", LOGIN));
    EmbeddedClient waiting = request(head("POST /quick", LOGIN, "Content-Length: 2") + "hi");

    pass(3600);
    slow.complete(OK);

    assertThat(running.received()).endsWith("ok");
    assertThat(waiting.received()).endsWith("ok");
  }

  @Test
  void aBodyIsReadOnlyAfterThePermitAndTheLogin() {
    EmbeddedClient running = request(head("GET /slow", LOGIN));
    logins.gate = new CompletableFuture<>();
    String upload =
        head(
                "POST /quick",
                FakeLogins.header("bob", "secret"),
                "Expect: 100-continue",
                "Content-Length: " + LARGE_BYTES)
            + "x".repeat(LARGE_BYTES);
    EmbeddedClient uploader = request(upload);
    assertThat(logins.logins).hasValue(1);

    slow.complete(OK);
    running.run();
    assertThat(logins.logins).hasValue(2);
    assertThat(uploader.received()).isEmpty();
    assertThat(uploader.unreadBytes()).isEqualTo(upload.length() - HttpPort.MAX_READ_BYTES);

    logins.gate.complete(null);
    assertThat(uploader.received()).startsWith("HTTP/1.1 100 Continue").endsWith("ok");
  }

  @Test
  void pipelinedRequestsStayInTheSocket() {
    String requests = head("GET /slow", LOGIN) + head("GET /health").repeat(2000);
    EmbeddedClient client = request(requests);

    assertThat(client.received()).isEmpty();
    assertThat(client.unreadBytes()).isEqualTo(requests.length() - HttpPort.MAX_READ_BYTES);

    slow.complete(OK);
    assertThat(client.received().split("200 OK", -1)).hasSize(2002);
  }

  @Test
  void aFullQueueRefusesAndCloses() {
    request(head("GET /slow", LOGIN));
    request(head("GET /slow", LOGIN));

    EmbeddedClient refused = request(head("GET /quick", LOGIN));

    assertThat(refused.received())
        .contains("HTTP/1.1 503", "Retry-After: 1", "too many HTTP requests waiting");
    assertThat(refused.isOpen()).isFalse();
  }

  @Test
  void aClientWithoutALoginHoldsNoPermitBySendingOrReadingSlowly() {
    request(head("POST /quick", "Content-Length: 99") + "half");
    assertThat(stalledRequest(head("GET /quick")).received()).contains("401");

    assertThat(request(head("GET /quick", LOGIN)).received()).endsWith("ok");
  }

  @Test
  void aPermitIsHeldUntilTheRouteEndsEvenIfItsClientHasGone() {
    EmbeddedClient gone = request(head("GET /slow", LOGIN));
    EmbeddedClient next = request(head("GET /quick", LOGIN));

    gone.hangUp();
    assertThat(next.received()).isEmpty();

    slow.complete(OK);
    gone.run();
    assertThat(next.received()).endsWith("ok");
  }

  @Test
  void aClientThatHangsUpInItsBodyFreesThePermit() {
    EmbeddedClient gone = request(head("POST /quick", LOGIN, "Content-Length: 99") + "half");
    EmbeddedClient next = request(head("GET /quick", LOGIN));
    assertThat(next.received()).isEmpty();

    gone.hangUp();

    assertThat(next.received()).endsWith("ok");
  }

  @Test
  void aNewConnectionEvictsTheLeastRecentlyActiveThatIsNotRunningOrWaiting() {
    EmbeddedClient running = request(head("GET /slow", LOGIN));
    EmbeddedClient waiting = request(head("GET /slow", LOGIN));
    EmbeddedClient active = request("");
    EmbeddedClient halfSent = request("GET /hea");
    active.send(head("GET /health"));

    assertThat(request(head("GET /health")).received()).endsWith("ok");

    assertThat(halfSent.isOpen()).isFalse();
    assertThat(List.of(running, waiting, active)).allMatch(EmbeddedClient::isOpen);
  }

  @Test
  void unreadRepliesShareOneBound() {
    EmbeddedClient first = stalledRequest(head("GET /metrics"));
    EmbeddedClient second = stalledRequest(head("GET /metrics"));
    assertThat(first.isOpen()).isTrue();

    assertThat(request(head("GET /metrics")).received()).endsWith("x".repeat(LARGE_BYTES));
    assertThat(request(head("GET /metrics")).received()).endsWith("x".repeat(LARGE_BYTES));

    assertThat(first.isOpen()).isFalse();
    assertThat(second.isOpen()).isTrue();
  }

  @Test
  void aReplyGoesOutSliceBySliceAndTimesOutOnlyWithoutProgress() {
    EmbeddedClient client = stalledRequest(head("GET /metrics"));
    int firstBytes = client.received().length();
    assertThat(firstBytes).isLessThan(2 * ReplyWriter.SLICE_BYTES);

    pass(39);
    client.acceptWrites();
    pass(39);
    assertThat(client.received()).hasSize(firstBytes + ReplyWriter.SLICE_BYTES);
    assertThat(client.isOpen()).isTrue();

    pass(1);
    assertThat(client.isOpen()).isFalse();
  }

  @Test
  void aStreamWaitsForItsClientAndFailsWhenThatTimesOut() {
    CompletableFuture<Void> produced = new CompletableFuture<>();
    EmbeddedClient client = request(head("GET /slow", LOGIN));
    ReplyStream out = startStream(client, produced);
    client.stall();

    CompletableFuture<Void> first = out.write(new byte[1]);
    client.run();
    assertThat(first).isNotDone();
    client.acceptWrites();
    assertThat(first).isCompleted();

    pass(3600);
    CompletableFuture<Void> second = out.write(new byte[1]);
    assertThat(client.isOpen()).isTrue();
    pass(40);
    assertThatThrownBy(() -> second.getNow(null)).hasCauseInstanceOf(UncheckedIOException.class);
    produced.complete(null);
  }

  @Test
  void aStreamHoldsNoSessionAndTakesNoWriteAfterItsEnd() {
    CompletableFuture<Void> produced = new CompletableFuture<>();
    EmbeddedClient client = request(head("GET /slow", LOGIN));
    ReplyStream out = startStream(client, produced);
    sessions.close();
    assertThat(logins.open).hasValue(0);

    produced.complete(null);
    CompletableFuture<Void> late = out.write("late".getBytes(UTF_8));

    assertThat(client.received()).endsWith("0\r\n\r\n").doesNotContain("late");
    assertThat(late).isCompletedExceptionally();
  }

  private ReplyStream startStream(EmbeddedClient client, CompletableFuture<Void> produced) {
    CompletableFuture<ReplyStream> stream = new CompletableFuture<>();
    slow.complete(
        HttpReply.stream(
            "text/plain",
            out -> {
              stream.complete(out);
              return produced;
            }));
    client.run();
    return requireNonNull(stream.getNow(null));
  }

  private EmbeddedClient request(String text) {
    EmbeddedClient client =
        new EmbeddedClient(
            allocator,
            channel ->
                ConnectionHandler.install(
                    channel, connections.add(channel), dispatcher, LIMITS, clock));
    clients.add(client);
    client.send(text);
    return client;
  }

  private EmbeddedClient stalledRequest(String text) {
    EmbeddedClient client = request("");
    client.stall();
    client.send(text);
    return client;
  }

  private void pass(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
    connections.closeExpired();
    clients.forEach(EmbeddedClient::run);
  }
}
