package dev.cqlgate.gateway.http.server;

import static dev.cqlgate.gateway.http.server.RawHttpClient.head;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.server.RawHttpClient.Reply;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a client sees on the wire. */
@Timeout(60)
class HttpProtocolTest {
  private static final String LOGIN = FakeLogins.HEADER;

  private final TestPort server = new TestPort(Map.of());

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  @Test
  void aReplyHasTheStandardHeaders() throws IOException {
    assertThat(server.exchange(head("GET /health")))
        .isEqualTo(
            new Reply(
                200,
                Map.of(
                    "date",
                    "Wed, 01 Jan 2025 00:00:00 GMT",
                    "server",
                    "cqlgate",
                    "cache-control",
                    "no-store",
                    "content-security-policy",
                    "default-src 'none'; sandbox",
                    "cross-origin-resource-policy",
                    "same-origin",
                    "x-content-type-options",
                    "nosniff",
                    "content-type",
                    "text/plain; charset=utf-8",
                    "content-length",
                    "2"),
                "ok"));
  }

  @Test
  void aRouteCanReplaceAStandardHeader() throws IOException {
    server.port.mount(
        "/cached",
        AccessLevel.OPEN,
        call -> completedFuture(HttpReply.text(200, "").withHeader("Cache-Control", "max-age=9")));

    assertThat(server.exchange(head("GET /cached")).headers())
        .containsEntry("cache-control", "max-age=9")
        .containsEntry("content-length", "0");
  }

  @Test
  void headGetsNoBodyAndStartsNoStream() throws IOException {
    server.port.mount(
        "/stream",
        AccessLevel.OPEN,
        call -> completedFuture(HttpReply.stream("text/plain", out -> out.write(new byte[9]))));
    RawHttpClient client = server.connect();

    client.send(head("HEAD /health") + head("HEAD /stream") + head("HEAD /absent"));

    assertThat(client.readHead().status()).isEqualTo(200);
    assertThat(client.readHead().status()).isEqualTo(200);
    assertThat(client.readHead().status()).isEqualTo(404);
    assertThat(client.exchange(head("GET /health")).body()).isEqualTo("ok");
  }

  @Test
  void pipelinedRequestsGetTheirRepliesInOrder() throws IOException {
    server.port.mount(
        "/id",
        AccessLevel.VIEW,
        server.pool.route(call -> HttpReply.text(200, call.id().toString())));
    RawHttpClient client = server.connect();

    client.send(
        (head("GET /id", LOGIN) + head("POST /echo", LOGIN, "Content-Length: 2") + "hi")
            .repeat(200));

    for (int i = 0; i < 200; i++) {
      assertThat(client.read().body()).isEqualTo("http-1/" + (2 * i + 1));
      assertThat(client.read().body()).isEqualTo("hi");
    }
    assertThat(server.logins.logins).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /health HTTP/1.0\r\n\r\n",
        "GET /health HTTP/1.1\r\nConnection: close\r\n\r\nGET /health HTTP/1.1\r\n\r\n"
      })
  void aConnectionThatIsNotKeptAliveEndsAfterItsReply(String request) throws IOException {
    RawHttpClient client = server.connect();

    assertThat(client.exchange(request).headers()).containsEntry("connection", "close");
    assertThat(client.isAtEnd()).isTrue();
  }

  @Test
  void http10CanKeepItsConnectionUntilAStreamEndsIt() throws IOException {
    server.port.mount(
        "/stream",
        AccessLevel.OPEN,
        call ->
            completedFuture(
                HttpReply.stream("text/plain", out -> out.write("all".getBytes(UTF_8)))));
    RawHttpClient client = server.connect();

    assertThat(client.exchange("GET /health HTTP/1.0\r\nConnection: keep-alive\r\n\r\n").headers())
        .containsEntry("connection", "keep-alive")
        .containsEntry("keep-alive", "timeout=30");
    Reply streamed = client.exchange("GET /stream HTTP/1.0\r\nConnection: keep-alive\r\n\r\n");
    assertThat(streamed.headers()).doesNotContainKey("transfer-encoding");
    assertThat(streamed.body()).isEqualTo("all");
  }

  @Test
  void aClientThatShutsDownItsOutputStillGetsItsReplies() throws IOException {
    server.logins.gate = new CompletableFuture<>();
    RawHttpClient client = server.connect();

    client.send(head("POST /echo", LOGIN, "Content-Length: 2") + "hi" + head("GET /health"));
    client.shutdownOutput();
    server.logins.firstLoginStarted.join();
    assertThat(server.exchange(head("GET /health")).body()).isEqualTo("ok");
    server.logins.gate.complete(null);

    assertThat(client.read().body()).isEqualTo("hi");
    assertThat(client.read().body()).isEqualTo("ok");
    assertThat(client.isAtEnd()).isTrue();
  }

  @Test
  void theEndOfInputWaitsForARequestThatIsRunning() throws IOException {
    server.logins.gate = new CompletableFuture<>();
    RawHttpClient client = server.connect();
    client.send(head("POST /echo", LOGIN, "Content-Length: 0"));
    server.logins.firstLoginStarted.join();
    client.shutdownOutput();
    assertThat(server.exchange(head("GET /health")).body()).isEqualTo("ok");

    server.logins.gate.complete(null);

    assertThat(client.read().status()).isEqualTo(200);
    assertThat(client.isAtEnd()).isTrue();
  }

  @Test
  void aChunkedUploadIsJoined() throws IOException {
    String chunks = "3\r\none\r\n4;name=value\r\n two\r\n0\r\nTrailing: header\r\n\r\n";

    assertThat(
            server
                .exchange(head("POST /echo", LOGIN, "Transfer-Encoding: chunked") + chunks)
                .body())
        .isEqualTo("one two");
  }

  @Test
  void aMalformedChunkClosesTheConnection() throws IOException {
    RawHttpClient client = server.connect();

    client.send(head("POST /echo", LOGIN, "Transfer-Encoding: chunked") + "3\r\none\r\nxyz\r\n");

    assertThat(client.isAtEnd()).isTrue();
  }

  @Test
  void aBodyOfTheLargestSizeComesBackWhole() throws IOException {
    String body =
        new Random(1)
            .ints(TestPort.MAX_BODY_BYTES, 0, 256)
            .mapToObj(Character::toString)
            .collect(Collectors.joining());

    assertThat(
            server
                .exchange(head("POST /echo", LOGIN, "Content-Length: " + body.length()) + body)
                .body())
        .isEqualTo(body);
  }

  @ParameterizedTest
  @CsvSource({"secret, 2, 200", "secret, 0, 200", "wrong, 2, 401", "secret, 100001, 400"})
  void expectContinueIsGrantedBeforeAnyReply(String password, int length, int status)
      throws IOException {
    RawHttpClient client = server.connect();

    assertThat(
            client
                .exchange(
                    head(
                        "POST /echo",
                        FakeLogins.header("ann", password),
                        "Expect: 100-continue",
                        "Content-Length: " + length))
                .status())
        .isEqualTo(100);
    assertThat(client.exchange("x".repeat(length)).status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "/echo, secret, false, 400, http.max_upload",
    "/echo, secret, true, 400, http.max_upload",
    "/echo, wrong, false, 401, Wrong password",
    "/absent, secret, true, 404, Nothing is at",
    "/health, secret, false, 200, ok"
  })
  void aReplyReachesAClientThatFirstSendsAHugeBody(
      String path, String password, boolean chunked, int status, String words) throws IOException {
    String body = "x".repeat(0x800000);
    String login = FakeLogins.header("ann", password);
    RawHttpClient client = server.connect();

    Reply reply =
        client.exchange(
            chunked
                ? head("POST " + path, login, "Transfer-Encoding: chunked")
                    + "800000\r\n"
                    + body
                    + "\r\n0\r\n\r\n"
                : head("POST " + path, login, "Content-Length: " + body.length()) + body);

    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.body()).contains(words);
    assertThat(client.exchange(head("GET /health")).body()).isEqualTo("ok");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      /files                        | /files {}
      /files/a%20b+c/%2e%2e/d%2Fe   | /files/a b+c/../d/e {}
      /files/x?a=1+2&b=%26&&c       | /files/x {a=1 2, b=&, c=}
      http://localhost/files/x?a=1  | /files/x {a=1}
      /files/exact/                 | exact
      /files/exact/below            | /files/exact/below {}
      /filesystem                   | Nothing is at /filesystem. The routes are /echo /files/ /files/exact /health
      """)
  void aPathIsDecodedAndTheLongestMatchServesIt(String target, String seen) throws IOException {
    server.port.mount(
        "/files/",
        AccessLevel.OPEN,
        call -> completedFuture(HttpReply.text(200, call.path() + " " + call.parameters())));
    server.port.mount(
        "/files/exact", AccessLevel.OPEN, call -> completedFuture(HttpReply.text(200, "exact")));

    assertThat(server.exchange(head("GET " + target)).body().strip()).isEqualTo(seen);
  }

  @Test
  void aFormInTheBodyAddsParameters() throws IOException {
    server.port.mount(
        "/form",
        AccessLevel.VIEW,
        call ->
            completedFuture(
                HttpReply.text(200, call.session().role() + call.parametersWithForm())));
    String request =
        head(
            "POST /form?a=1",
            LOGIN,
            "Content-Type: application/x-www-form-urlencoded",
            "Content-Length: 3");

    assertThat(server.exchange(request + "b=2").body()).isEqualTo("ann{a=1, b=2}");
    assertThat(server.exchange(request + "a=2").body()).contains("given twice");
  }

  static Stream<Arguments> malformedRequests() {
    return Stream.of(
        Arguments.of("nonsense\r\n\r\n", 400),
        Arguments.of(head("GET /health%zz"), 400),
        Arguments.of(head("GET /health", "Bad Name: x"), 400),
        Arguments.of(head("POST /health", "Content-Length: -1"), 400),
        Arguments.of(head("POST /health", "Content-Length: 1", "Content-Length: 2"), 400),
        Arguments.of(head("POST /health", "Content-Length: 1", "Transfer-Encoding: chunked"), 400),
        Arguments.of(head("POST /health", "Transfer-Encoding: gzip"), 501),
        Arguments.of(head("POST /health", "Transfer-Encoding: gzip, chunked"), 501),
        Arguments.of(head("GET /" + "x".repeat(RequestDecoder.MAX_LINE_BYTES)), 414),
        Arguments.of(
            head("GET /health", "Long: " + "x".repeat(RequestDecoder.MAX_HEADER_BYTES)), 431),
        Arguments.of(
            head("GET /health", "a: b\r\n".repeat(RequestDecoder.MAX_HEADERS) + "c: d"), 431));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource("malformedRequests")
  void aMalformedRequestIsRefusedAndNothingAfterItIsServed(String request, int status)
      throws IOException {
    RawHttpClient client = server.connect();

    assertThat(client.exchange(request + head("GET /health").repeat(50_000)).status())
        .isEqualTo(status);
    assertThat(client.isAtEnd()).isTrue();
  }
}
