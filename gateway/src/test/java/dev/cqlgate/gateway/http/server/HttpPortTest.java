package dev.cqlgate.gateway.http.server;

import static dev.cqlgate.gateway.http.server.RawHttpClient.head;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.ReplyStream;
import dev.cqlgate.gateway.settings.Secret;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.tls.KeyStores;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The port as a whole, over loopback: load, streams, TLS, starting and stopping. */
@Timeout(120)
class HttpPortTest {
  private static final String LOGIN = FakeLogins.HEADER;

  private final TestPort server = new TestPort(Map.of());

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  @Test
  void healthAnswersBehindMoreHalfSentRequestsThanThereAreConnections() throws IOException {
    RawHttpClient oldest = server.connect();
    assertThat(oldest.exchange(head("GET /health")).status()).isEqualTo(200);
    for (int i = 0; i < 1100; i++) {
      server
          .connect()
          .send(
              i % 2 == 0
                  ? "GET /health HTTP/1.1\r\nHost: loc"
                  : head("POST /health", "Content-Length: 9") + "half");
    }

    assertThat(server.exchange(head("GET /health")).body()).isEqualTo("ok");
    assertThat(server.exchange(head("GET /echo", LOGIN)).status()).isEqualTo(200);
    assertThat(oldest.isAtEnd()).isTrue();
  }

  @Test
  void requestsBeyondTheQueueAreRefusedWhileHealthAnswers() throws IOException {
    CompletableFuture<HttpReply> slow = new CompletableFuture<>();
    server.port.mount("/slow", AccessLevel.VIEW, server.pool.route(call -> Blocking.get(slow)));
    server.logins.required = false;
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    HttpRequest request = HttpRequest.newBuilder(url("/slow")).build();

    List<CompletableFuture<Integer>> statuses =
        Stream.generate(
                () ->
                    client
                        .sendAsync(request, HttpResponse.BodyHandlers.discarding())
                        .thenApply(HttpResponse::statusCode))
            .limit(32 + 256 + 1)
            .toList();

    assertThat(CompletableFuture.anyOf(statuses.toArray(CompletableFuture<?>[]::new)).join())
        .isEqualTo(503);
    assertThat(server.exchange(head("GET /health")).status()).isEqualTo(200);
    slow.complete(HttpReply.text(200, "done"));
    assertThat(statuses)
        .map(CompletableFuture::join)
        .filteredOn(status -> status == 200)
        .hasSize(32 + 256);
  }

  @ParameterizedTest
  @CsvSource({"false, 200", "true, 401"})
  void theJdksClientCanUploadInChunksWithExpectContinue(boolean loginRequired, int status) {
    server.logins.required = loginRequired;
    HttpRequest upload =
        HttpRequest.newBuilder(url("/echo"))
            .timeout(Duration.ofSeconds(20))
            .expectContinue(true)
            .POST(
                HttpRequest.BodyPublishers.ofInputStream(
                    () -> new ByteArrayInputStream(new byte[50_000])))
            .build();

    assertThat(
            HttpClient.newHttpClient()
                .sendAsync(upload, HttpResponse.BodyHandlers.discarding())
                .join()
                .statusCode())
        .isEqualTo(status);
  }

  @Test
  void aStreamsWriteFailsOnceThePortHasClosed() throws IOException {
    CompletableFuture<ReplyStream> stream = new CompletableFuture<>();
    mountStream(
        out -> {
          stream.complete(out);
          Blocking.get(new CompletableFuture<>());
        });
    server.connect().send(head("POST /stream", LOGIN));
    ReplyStream out = stream.join();

    server.stop();

    assertThatThrownBy(() -> out.write(new byte[1]).join())
        .hasCauseInstanceOf(UncheckedIOException.class);
  }

  @Test
  void eachPartOfAStreamArrivesBeforeTheNextIsProduced() throws IOException {
    CompletableFuture<Void> firstSeen = new CompletableFuture<>();
    mountStream(
        out -> {
          Blocking.get(out.write("first".getBytes(UTF_8)));
          Blocking.get(firstSeen);
          Blocking.get(out.write(new byte[0]));
          Blocking.get(out.write("second".getBytes(UTF_8)));
        });
    RawHttpClient client = server.connect();

    client.send(head("POST /stream", LOGIN));

    assertThat(client.readHead().headers()).containsEntry("transfer-encoding", "chunked");
    assertThat(client.readChunk()).isEqualTo("first");
    firstSeen.complete(null);
    assertThat(client.readChunk()).isEqualTo("second");
    assertThat(client.readChunk()).isEmpty();
    assertThat(client.exchange(head("GET /health")).body()).isEqualTo("ok");
  }

  @Test
  void anEndlessStreamStopsWhenItsClientHangsUp() throws IOException {
    CompletableFuture<RuntimeException> stopped = new CompletableFuture<>();
    mountStream(
        out -> {
          try {
            while (true) {
              Blocking.get(out.write(new byte[1000]));
            }
          } catch (RuntimeException e) {
            stopped.complete(e);
            throw e;
          }
        });

    try (RawHttpClient client = server.connect()) {
      client.send(head("POST /stream", LOGIN));
      assertThat(client.readHead().status()).isEqualTo(200);
    }

    assertThat(stopped.join()).isInstanceOf(UncheckedIOException.class);
  }

  @Test
  void aStreamThatFailsDoesNotLookComplete() throws IOException {
    mountStream(
        out -> {
          Blocking.get(out.write("part".getBytes(UTF_8)));
          throw new IllegalStateException("A bug");
        });
    RawHttpClient client = server.connect();

    client.send(head("POST /stream", LOGIN));

    assertThat(client.readHead().status()).isEqualTo(200);
    assertThat(client.readChunk()).isEqualTo("part");
    assertThat(client.isAtEnd()).isTrue();
  }

  @Test
  void thePortChecksTimeoutsByItself() throws IOException {
    RawHttpClient client = server.connect();
    assertThat(
            client
                .exchange(head("POST /health", "Expect: 100-continue", "Content-Length: 9"))
                .status())
        .isEqualTo(100);
    // One thread serves both connections, so the first has its timeout once this reply has come.
    assertThat(server.exchange(head("GET /health")).status()).isEqualTo(200);

    server.clock.advance(Duration.ofSeconds(30));

    assertThat(client.isAtEnd()).isTrue();
  }

  @Test
  void httpsServesAfterAPlainRequestHasFailed(@TempDir Path folder) throws Exception {
    Path keystore = newKeystore(folder);
    SSLContext trust =
        KeyStores.context(
            Optional.empty(),
            Optional.empty(),
            Optional.of(keystore),
            Optional.of(new Secret("changeit")));
    String body = "x".repeat(TestPort.MAX_BODY_BYTES);
    try (TestPort secure =
        new TestPort(
            Map.of("http.keystore", keystore.toString(), "http.keystore_password", "changeit"))) {
      assertThatThrownBy(() -> secure.exchange(head("GET /health")))
          .isInstanceOf(IOException.class);

      for (String protocol : List.of("TLSv1.2", "TLSv1.3")) {
        SSLSocket socket =
            (SSLSocket)
                trust
                    .getSocketFactory()
                    .createSocket(
                        secure.port.address().getAddress(), secure.port.address().getPort());
        socket.setEnabledProtocols(new String[] {protocol});
        try (RawHttpClient client = new RawHttpClient(socket)) {
          assertThat(
                  client
                      .exchange(
                          head("POST /echo", LOGIN, "Content-Length: " + body.length()) + body)
                      .body())
              .isEqualTo(body);
          assertThat(
                  client
                      .exchange(head("POST /echo", "Content-Length: " + body.length()) + body)
                      .status())
              .isEqualTo(401);
          assertThat(client.exchange(head("GET /health", "Connection: close")).body())
              .isEqualTo("ok");
          assertThat(client.isAtEnd()).isTrue();
        }
      }
    }
  }

  @Test
  void anAddressInUseIsNamedAndIsFreeAfterClosing() throws IOException {
    String address = "127.0.0.1:" + server.port.address().getPort();
    assertThat(server.exchange(head("GET /health")).status()).isEqualTo(200);

    assertThatThrownBy(() -> new TestPort(Map.of("http.listen", address)))
        .isInstanceOf(StartupException.class)
        .hasMessageContainingAll(address, "in use");

    server.stop();
    try (TestPort next = new TestPort(Map.of("http.listen", address))) {
      assertThat(next.exchange(head("GET /health")).status()).isEqualTo(200);
    }
  }

  @Test
  void aLoginThatEndsAfterThePortHasClosedLeavesNoSession() throws IOException {
    server.logins.gate = new CompletableFuture<>();
    RawHttpClient client = server.connect();
    client.send(head("GET /echo", LOGIN));
    server.logins.firstLoginStarted.join();

    server.stop();
    server.logins.gate.complete(null);

    assertThat(client.isAtEnd()).isTrue();
    server.close();
    assertThat(server.logins.open).hasValue(0);
  }

  @Test
  void aRouteKeepsItsSessionUntilItEndsEvenIfThePortCloses() throws IOException {
    CompletableFuture<Void> started = new CompletableFuture<>();
    CompletableFuture<HttpReply> reply = new CompletableFuture<>();
    server.port.mount(
        "/slow",
        AccessLevel.VIEW,
        call -> {
          started.complete(null);
          return reply;
        });
    server.connect().send(head("GET /slow", LOGIN));
    started.join();

    server.stop();
    server.sessions.close();
    assertThat(server.logins.open).hasValue(1);

    reply.complete(HttpReply.text(200, "late"));
    assertThat(server.logins.open).hasValue(0);
  }

  private URI url(String path) {
    return URI.create("http://127.0.0.1:" + server.port.address().getPort() + path);
  }

  private void mountStream(Consumer<ReplyStream> producer) {
    HttpReply reply =
        HttpReply.stream("text/plain", out -> server.pool.run(() -> producer.accept(out)));
    server.port.mount("/stream", AccessLevel.MANAGE, call -> completedFuture(reply));
  }

  private static Path newKeystore(Path folder) throws IOException, InterruptedException {
    Path keystore = folder.resolve("key.p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of("-genkeypair -keyalg EC -dname CN=localhost -storepass changeit".split(" ")));
    command.addAll(List.of("-keystore", keystore.toString()));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(output).isZero();
    return keystore;
  }
}
