package dev.cqlgate.gateway.http.server;

import static dev.cqlgate.gateway.http.server.RawHttpClient.head;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.RouteRegistry;
import dev.cqlgate.session.SessionPool;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What searches and updates may hold, with small limits, embedded channels and a manual clock. */
class RequestPoolsTest {
  private static final String LOGIN = FakeLogins.HEADER;
  private static final int BODY_BYTES = 200_000;
  private static final HttpLimits.Requests ONE = HttpLimits.Requests.ofUploads(1, 1, BODY_BYTES);
  private static final HttpLimits LIMITS =
      new HttpLimits(
          /* maxConnections= */ 20,
          ONE,
          new HttpLimits.Requests(3, 0, BODY_BYTES, BODY_BYTES, new HttpError(413, "Too large")),
          ONE,
          /* maxUnsentBytes= */ BODY_BYTES,
          Duration.ofSeconds(30),
          Duration.ofSeconds(30),
          Duration.ofSeconds(60));
  private static final HttpReply OK = HttpReply.text(200, "ok");

  private final ManualClock clock = new ManualClock();
  @AutoClose private final SessionPool sessions = new SessionPool(new FakeLogins(), clock);
  private final RouteTable routes = new RouteTable();
  private final ConnectionLimiter connections = new ConnectionLimiter(LIMITS, clock);
  private final Dispatcher dispatcher =
      new Dispatcher(
          routes,
          new BrowserFilter(
              List.of(), true, new CrossOrigin(List.of(URI.create("https://shop.example")))),
          LIMITS,
          new BasicAuthenticator(sessions));
  private final List<EmbeddedClient> clients = new ArrayList<>();
  private final CompletableFuture<HttpReply> slow = new CompletableFuture<>();
  private final List<Integer> bodySizes = new ArrayList<>();
  private int releases;
  private boolean contended;

  @BeforeEach
  void mountRoutes() {
    HttpReply charged =
        new HttpReply(
            200,
            Map.of(),
            new HttpReply.ChargedBody(
                ByteBuffer.allocate(BODY_BYTES), () -> releases++, () -> contended));
    routes.add("/admin", AccessLevel.MANAGE, call -> completedFuture(OK));
    routes.add("/slow", AccessLevel.SEARCH, call -> slow);
    routes.add("/solr/", AccessLevel.SEARCH, call -> completedFuture(charged));
    routes.add(
        "/solr/" + RouteRegistry.ANY_CORE + "/update/",
        AccessLevel.UPDATE,
        call -> {
          bodySizes.add(call.content().remaining());
          return slow;
        });
  }

  @AfterEach
  void hangUp() {
    clients.forEach(EmbeddedClient::hangUp);
  }

  @Test
  void searchesThatFillTheirQueueLeaveAdminRequestsAlone() {
    request(head("GET /slow", LOGIN));
    request(head("GET /slow", LOGIN));

    assertThat(request(head("GET /slow", LOGIN)).received()).startsWith("HTTP/1.1 503");
    assertThat(request(head("GET /admin", LOGIN)).received()).endsWith("ok");
  }

  @Test
  void aLargeBodyStaysInItsSocketUntilThereIsRoomAndASmallOnePasses() {
    request(update(150_000));
    EmbeddedClient second = request(update(160_000));
    request(update(10));
    assertThat(bodySizes).containsExactly(150_000, 10);
    assertThat(second.unreadBytes()).isGreaterThan(100_000);

    slow.complete(OK);
    clients.forEach(EmbeddedClient::run);

    assertThat(second.received()).endsWith("ok");
    assertThat(bodySizes).containsExactly(150_000, 10, 160_000);
  }

  @Test
  void aChunkedBodyKeepsOnlyTheRoomThatItUsed() {
    request(chunked(60_000));
    request(update(120_000));

    assertThat(bodySizes).containsExactly(60_000, 120_000);
  }

  @Test
  void aBodyThatIsTooLargeOrCutShortGivesItsRoomBack() {
    assertThat(request(chunked(BODY_BYTES + 1)).received()).startsWith("HTTP/1.1 413");
    request(update(BODY_BYTES).substring(0, 100_000)).hangUp();

    request(update(BODY_BYTES));

    assertThat(bodySizes).containsExactly(BODY_BYTES);
  }

  @Test
  void anUnreadReplyKeepsItsChargeButNoPermitUntilOthersNeedTheMemory() {
    EmbeddedClient stalled = request("");
    stalled.stall();
    stalled.send(head("GET /solr/k.t/select", LOGIN));
    pass(ConnectionLimiter.MAX_STALL_WHEN_CONTENDED);
    assertThat(releases).isZero();

    assertThat(request(head("HEAD /solr/k.t/select", LOGIN)).received()).startsWith("HTTP/1.1 200");
    assertThat(releases).isEqualTo(1);

    contended = true;
    pass(Duration.ZERO);
    assertThat(stalled.isOpen()).isFalse();
    assertThat(releases).isEqualTo(2);
  }

  @Test
  void aListedOriginGetsItsPreflightAndItsErrorsButOnlyForSearches() {
    String origin = "Origin: https://shop.example";
    String allowed = "Access-Control-Allow-Origin: https://shop.example";

    assertThat(request(head("OPTIONS /solr/k.t/select", origin)).received())
        .contains("HTTP/1.1 200", allowed, "Allow-Credentials: true", "Vary: Origin");
    assertThat(request(head("GET /solr/k.t/select", origin)).received())
        .contains("HTTP/1.1 401", allowed);
    for (String path : List.of("/solr/k.t/update", "/solr/%22k%22.t/upd%61te/json", "/admin")) {
      assertThat(request(head("OPTIONS " + path, origin)).received())
          .startsWith("HTTP/1.1 403")
          .doesNotContain(allowed);
    }
  }

  private static String update(int bytes) {
    return head("POST /solr/k.t/update", LOGIN, "Content-Length: " + bytes) + "x".repeat(bytes);
  }

  private static String chunked(int bytes) {
    return head("POST /solr/k.t/update", LOGIN, "Transfer-Encoding: chunked")
        + "%x\r\n%s\r\n0\r\n\r\n".formatted(bytes, "x".repeat(bytes));
  }

  private EmbeddedClient request(String text) {
    EmbeddedClient client =
        new EmbeddedClient(
            UnpooledByteBufAllocator.DEFAULT,
            channel ->
                ConnectionHandler.install(
                    channel, connections.add(channel), dispatcher, LIMITS, clock));
    clients.add(client);
    client.send(text);
    return client;
  }

  private void pass(Duration time) {
    clock.advance(time);
    connections.closeExpired();
    clients.forEach(EmbeddedClient::run);
  }
}
