package dev.cqlgate.solr;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The test plays Solr's end of each connection by hand. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SolrTransportTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final EncodedRequest GET = new EncodedRequest("/a", null, ByteBuffer.allocate(0));
  private static final String OK = "HTTP/1.1 200 OK\r\nContent-Type: application/octet-stream\r\n";

  private final List<Socket> accepted = new ArrayList<>();
  private ServerSocket server;
  private SolrNode node;
  private SolrTransport lane;
  private ReplyMemory memory = ReplyMemory.UNCOUNTED;

  @BeforeEach
  void listen() throws IOException {
    server = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    URI url = URI.create("http://127.0.0.1:" + server.getLocalPort() + "/solr");
    node = new SolrNode(url);
    SolrOptions.Login login = new SolrOptions.Login("solr", "secret");
    lane =
        new SolrTransport(
            "test", 1, new SolrOptions(List.of(url), Optional.of(login), Optional.empty()));
  }

  @AfterEach
  void close() throws IOException {
    lane.close();
    server.close();
    for (Socket socket : accepted) {
      socket.close();
    }
  }

  @Test
  void aConnectionCarriesOneRequestAfterAnother() throws IOException {
    CompletableFuture<NamedList<Object>> first = send(GET, PATIENCE);
    Socket socket = accept();
    assertThat(head(socket))
        .startsWith("GET /solr/a HTTP/1.1")
        .contains("host: 127.0.0.1:" + server.getLocalPort(), "Basic c29scjpzZWNyZXQ=");
    write(socket, whole("one"));
    assertThat(first.join().get("word")).isEqualTo("one");

    CompletableFuture<NamedList<Object>> second = send(GET, PATIENCE);
    head(socket);
    StringBuilder chunks = new StringBuilder(OK + "Transfer-Encoding: chunked\r\n\r\n");
    javabin("two")
        .chars()
        .forEach(each -> chunks.append("1\r\n").append((char) each).append("\r\n"));
    write(socket, "HTTP/1.1 100 Continue\r\n\r\n" + chunks + "0\r\n\r\n");
    assertThat(second.join().get("word")).isEqualTo("two");
  }

  @Test
  void aReplyMayEndWithItsConnection() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, PATIENCE);
    try (Socket socket = accept()) {
      head(socket);
      write(socket, OK + "\r\n" + javabin("last"));
    }
    assertThat(reply.join().get("word")).isEqualTo("last");
    assertServesOnANewConnection();
  }

  @Test
  void aLateReplyCannotPassForTheNextRequests() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, Duration.ofMillis(500));
    Socket socket = accept();
    assertOutage(reply, Reason.TIMED_OUT, "within 500 ms");
    assertServesOnANewConnection();
    // Reading ends only where the gateway has hung up.
    assertThat(socket.getInputStream().readAllBytes()).hasSizeLessThan(200);
  }

  @Test
  void halfAReplyIsNone() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, PATIENCE);
    try (Socket socket = accept()) {
      head(socket);
      write(socket, OK + "Content-Length: 1000\r\n\r\n" + javabin("cut"));
    }
    assertOutage(reply, Reason.UNREACHABLE, "the connection was closed");
    assertServesOnANewConnection();
  }

  @Test
  void anotherKindOfServerIsNamed() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, PATIENCE);
    write(accept(), "220 mail is ready\r\n");
    assertOutage(reply, Reason.UNREACHABLE, "not HTTP");
  }

  @Test
  void aRefusalIsReadThoughTheRequestIsNotAllSent() throws IOException {
    CompletableFuture<NamedList<Object>> reply =
        send(new EncodedRequest("/a", "text/plain", ByteBuffer.allocate(24 << 20)), PATIENCE);
    Socket socket = accept();
    head(socket);
    write(socket, "HTTP/1.1 401 Unauthorized\r\nContent-Length: 0\r\n\r\n");
    assertOutage(reply, Reason.LOGIN_REFUSED, "refused the gateway");
    assertServesOnANewConnection();
  }

  @Test
  void aReplyThatCouldFillTheHeapIsRefused() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, PATIENCE);
    Socket socket = accept();
    write(socket, OK + "\r\n");
    socket.getOutputStream().write(new byte[SolrExchange.MOST_REPLY_BYTES + 1]);
    assertThatThrownBy(reply::join)
        .cause()
        .isInstanceOf(SolrRefusedException.class)
        .hasMessageContaining("Ask for less");
  }

  @Test
  void aReplyWaitsForRoomAndLeavesOnlyItsDecodedFormCharged() throws IOException {
    FakeMemory scarce = new FakeMemory(Long.MAX_VALUE);
    memory = scarce;
    String word = "x".repeat(300_000);
    CompletableFuture<NamedList<Object>> reply = send(GET, PATIENCE);
    Socket socket = accept();
    String answer = whole(word);
    CompletableFuture<Void> writing =
        CompletableFuture.runAsync(
            () -> assertThatCode(() -> write(socket, answer)).doesNotThrowAnyException());

    assertThat(reply.join().get("word")).isEqualTo(word);
    writing.join();
    assertThat(scarce.waits).isGreaterThan(1);
    assertThat(scarce.used).isBetween(300_000L, 350_000L);
  }

  @Test
  void aReplyBeyondItsCallersMemoryFailsWithTheCallersErrorAndKeepsNoCharge() throws IOException {
    FakeMemory small = new FakeMemory(30_000);
    memory = small;
    CompletableFuture<NamedList<Object>> reply = send(GET, PATIENCE);
    write(accept(), whole("x".repeat(20_000)));

    assertThatThrownBy(reply::join).cause().hasMessage("over the limit");
    assertThat(small.used).isZero();
  }

  @Test
  void requestsWaitForAConnectionUpToALimitAndAllEndAtAStop() throws IOException {
    List<CompletableFuture<NamedList<Object>>> replies =
        Stream.generate(() -> send(GET, PATIENCE))
            .limit(ConnectionPool.MOST_CONNECTIONS + ConnectionPool.MOST_WAITING)
            .toList();
    assertOutage(send(GET, PATIENCE), Reason.OVERLOADED, "too many requests");

    Socket socket = accept();
    for (String word : List.of("first", "waited")) {
      head(socket);
      write(socket, whole(word));
    }
    assertThat(replies.get(ConnectionPool.MOST_CONNECTIONS).join().get("word")).isEqualTo("waited");

    lane.close();
    assertThat(replies.stream().filter(reply -> reply.handle((r, failure) -> r != null).join()))
        .hasSize(2);
    assertOutage(send(GET, PATIENCE), Reason.UNREACHABLE, "stopping");
  }

  @Test
  void failedConnectionsUseUpNoPlaces() throws IOException {
    server.close();
    for (int i = 0; i <= ConnectionPool.MOST_CONNECTIONS; i++) {
      assertOutage(send(GET, PATIENCE), Reason.UNREACHABLE, "refused");
    }
  }

  private void assertServesOnANewConnection() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, PATIENCE);
    Socket socket = accept();
    head(socket);
    write(socket, whole("fresh"));
    assertThat(reply.join().get("word")).isEqualTo("fresh");
  }

  private static void assertOutage(CompletableFuture<?> reply, Reason reason, String words) {
    assertThatThrownBy(reply::join)
        .cause()
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            SolrUnavailableException.class,
            outage -> assertThat(outage.reason()).isEqualTo(reason));
  }

  private CompletableFuture<NamedList<Object>> send(EncodedRequest request, Duration timeout) {
    return lane.send(node, request, memory, System.nanoTime() + timeout.toNanos(), timeout);
  }

  private Socket accept() throws IOException {
    Socket socket = server.accept();
    accepted.add(socket);
    return socket;
  }

  private static String head(Socket socket) throws IOException {
    StringBuilder head = new StringBuilder();
    while (!head.toString().endsWith("\r\n\r\n")) {
      int next = socket.getInputStream().read();
      assertThat(next).isNotNegative();
      head.append((char) next);
    }
    return head.toString();
  }

  private static void write(Socket socket, String bytes) throws IOException {
    socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
  }

  private static String whole(String word) throws IOException {
    return OK + "Content-Length: " + javabin(word).length() + "\r\n\r\n" + javabin(word);
  }

  private static String javabin(String word) throws IOException {
    NamedList<Object> content = new NamedList<>();
    content.add("word", word);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JavaBinCodec codec = new JavaBinCodec()) {
      codec.marshal(content, bytes);
    }
    return bytes.toString(ISO_8859_1);
  }

  /** Has room only after it was asked to wait for it. */
  private static final class FakeMemory implements ReplyMemory {
    private final long limit;
    private long granted;
    volatile long used;
    volatile int waits;

    FakeMemory(long limit) {
      this.limit = limit;
    }

    @Override
    public synchronized boolean tryCharge(long bytes) {
      boolean fits = used + bytes <= granted;
      used = used + (fits ? bytes : 0);
      return fits;
    }

    @Override
    public synchronized CompletableFuture<Void> reserve(long least, long most) {
      waits = waits + 1;
      return used + least > limit
          ? CompletableFuture.failedFuture(new IllegalStateException("over the limit"))
          : CompletableFuture.runAsync(() -> grant(most));
    }

    @Override
    public synchronized void refund(long bytes) {
      used = used - bytes;
    }

    private synchronized void grant(long bytes) {
      granted = Math.min(limit, Math.max(granted, used + bytes));
    }
  }
}
