package dev.cqlgate.solr;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.ManualClock;
import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.EncodedRequest;
import dev.cqlgate.solr.http.Endpoint;
import dev.cqlgate.solr.http.HttpTransport;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.params.SolrParams;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every transport must do. The test plays Solr's end of each HTTP/1.1 connection by hand. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class TransportContract {
  static final int MAX_CONNECTIONS = 64;
  static final Duration TIMEOUT = Duration.ofMinutes(1);
  static final EncodedRequest GET =
      new EncodedRequest("/a", SolrParams.of(), null, ByteBuffer.allocate(0));
  private static final String OK = "HTTP/1.1 200 OK\r\nContent-Type: application/octet-stream\r\n";

  private final List<Socket> accepted = new ArrayList<>();
  private ServerSocket server;
  private Endpoint node;
  HttpTransport transport;
  private ReplyMemory memory = ReplyMemory.UNCOUNTED;

  abstract HttpTransport newTransport();

  @BeforeEach
  void listen() throws IOException {
    server = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    URI url = URI.create("http://127.0.0.1:" + server.getLocalPort() + "/solr");

    SolrOptions.Login login = new SolrOptions.Login("solr", "secret");
    node = new SolrOptions(List.of(url), Optional.of(login), Optional.empty(), "id").endpoint(url);
    transport = newTransport();
  }

  @AfterEach
  void close() throws IOException {
    transport.close();
    server.close();
    for (Socket socket : accepted) {
      socket.close();
    }
  }

  @Test
  void aConnectionCarriesOneRequestAfterAnother() throws IOException {
    CompletableFuture<NamedList<Object>> first = send(GET, TIMEOUT);
    Socket socket = accept();
    assertThat(readHead(socket))
        .startsWith("GET /solr/a?wt=javabin")
        .containsIgnoringCase("host: 127.0.0.1:" + server.getLocalPort())
        .contains("Basic c29scjpzZWNyZXQ=");
    write(socket, wholeReply("one"));
    assertThat(first.join().get("word")).isEqualTo("one");

    CompletableFuture<NamedList<Object>> second = send(GET, TIMEOUT);
    readHead(socket);
    StringBuilder chunks = new StringBuilder(OK + "Transfer-Encoding: chunked\r\n\r\n");
    javabin("two")
        .chars()
        .forEach(each -> chunks.append("1\r\n").append((char) each).append("\r\n"));
    write(socket, "HTTP/1.1 100 Continue\r\n\r\n" + chunks + "0\r\n\r\n");
    assertThat(second.join().get("word")).isEqualTo("two");
  }

  @Test
  void aReplyMayEndWithItsConnection() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    try (Socket socket = accept()) {
      readHead(socket);
      write(socket, OK + "\r\n" + javabin("last"));
    }
    assertThat(reply.join().get("word")).isEqualTo("last");
    assertServesOnANewConnection();
  }

  @Test
  void aLateReplyIsNotTakenForTheNextRequests() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, Duration.ofMillis(500));
    Socket socket = accept();
    assertOutage(reply, Reason.TIMED_OUT, "within 500 ms");
    assertServesOnANewConnection();
    // Reading ends only if the gateway has closed the connection.
    assertThat(socket.getInputStream().readAllBytes()).hasSizeLessThan(400);
  }

  @Test
  void aTruncatedReplyIsAnOutage() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    try (Socket socket = accept()) {
      readHead(socket);
      write(socket, OK + "Content-Length: 1000\r\n\r\n" + javabin("cut"));
    }
    assertOutage(reply, Reason.UNREACHABLE, "the connection was closed");
    assertServesOnANewConnection();
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3"})
  void documentsThatGiveWayToAnErrorAreABrokenReply(int missing) throws IOException {
    SolrDocumentList documents = new SolrDocumentList();
    documents.addAll(Collections.nCopies(missing, new SolrDocument()));
    String whole = javabin("response", documents);
    // An empty document takes two bytes.
    String broken = whole.substring(0, whole.length() - 2 * missing) + javabin("error", "late");
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, OK + "Content-Length: " + broken.length() + "\r\n\r\n" + broken);
    assertOutage(reply, Reason.BROKEN_REPLY, "cut short");
  }

  @Test
  void aReplyThatCouldFillTheHeapIsRefused() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, OK + "\r\n");
    socket.getOutputStream().write(new byte[SolrExchange.MAX_REPLY_BYTES + 1]);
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
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    String wire = wholeReply(word);
    CompletableFuture<Void> writing =
        CompletableFuture.runAsync(
            () -> assertThatCode(() -> write(socket, wire)).doesNotThrowAnyException());

    assertThat(reply.join().get("word")).isEqualTo(word);
    writing.join();
    assertThat(scarce.waits).isGreaterThan(1);
    assertThat(scarce.used).isBetween(300_000L, 350_000L);
  }

  @Test
  void aReplyBeyondItsCallersMemoryFailsWithTheCallersErrorAndKeepsNoCharge() throws IOException {
    FakeMemory small = new FakeMemory(30_000);
    memory = small;
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, wholeReply("x".repeat(20_000)));

    assertThatThrownBy(reply::join).cause().hasMessage("over the limit");
    assertThat(small.used).isZero();
  }

  @Test
  void aRequestWhoseConnectionBreaksIsNotSentAgain() throws IOException {
    assertServesOnANewConnection();
    CompletableFuture<NamedList<Object>> reply = send(post(10), TIMEOUT);
    try (Socket reused = accepted.get(0)) {
      assertThat(readHead(reused)).startsWith("POST /solr/a?wt=javabin");
    }
    assertOutage(reply, Reason.UNREACHABLE, "unreachable");
    assertServesOnANewConnection();
  }

  @Test
  void aRequestThatTheNodeDoesNotReadTimesOut() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(post(24 << 20), Duration.ofMillis(500));
    accept();
    assertOutage(reply, Reason.TIMED_OUT, "within 500 ms");
  }

  @ParameterizedTest
  @CsvSource({
    "302, NOT_READY",
    "401, LOGIN_REFUSED",
    "404, NOT_FOUND",
    "429, OVERLOADED",
    "503, NOT_READY"
  })
  void aStatusWithoutABodyGivesItsReason(int status, Reason reason) throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, "HTTP/1.1 " + status + " No\r\nLocation: /solr/b\r\nContent-Length: 0\r\n\r\n");
    assertOutage(reply, reason, "Solr at " + node.url());
  }

  @Test
  void aRefusalIsReadThoughTheRequestIsNotAllSent() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(post(24 << 20), TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n");
    assertOutage(reply, Reason.NOT_FOUND, "does not have the collection");
    assertServesOnANewConnection();
  }

  @Test
  void aRefusalKeepsItsStatus() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, wholeReply("no").replace("200 OK", "409 Conflict"));
    assertThatThrownBy(reply::join)
        .cause()
        .isInstanceOfSatisfying(
            SolrRefusedException.class, refusal -> assertThat(refusal.status()).isEqualTo(409));
  }

  @Test
  void closingEndsEveryRequest() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    readHead(accept());
    transport.close();
    assertOutage(reply, Reason.UNREACHABLE, "unreachable");
    assertOutage(send(GET, TIMEOUT), Reason.UNREACHABLE, "stopping");
  }

  @Test
  void failedConnectionsDoNotCountAgainstTheLimit() throws IOException {
    server.close();
    for (int i = 0; i <= MAX_CONNECTIONS; i++) {
      assertOutage(send(GET, TIMEOUT), Reason.UNREACHABLE, "refused");
    }
  }

  void assertServesOnANewConnection() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    assertThat(readHead(socket)).startsWith("GET");
    write(socket, wholeReply("fresh"));
    assertThat(reply.join().get("word")).isEqualTo("fresh");
  }

  static void assertOutage(CompletableFuture<?> reply, Reason reason, String message) {
    assertThatThrownBy(reply::join)
        .cause()
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            SolrUnavailableException.class,
            outage -> assertThat(outage.reason()).isEqualTo(reason));
  }

  CompletableFuture<NamedList<Object>> send(EncodedRequest request, Duration timeout) {
    return SolrExchange.send(
        transport, node, request, memory, Deadline.after(timeout, new ManualClock()));
  }

  static EncodedRequest post(int bytes) {
    return new EncodedRequest("/a", SolrParams.of(), "text/plain", ByteBuffer.allocate(bytes));
  }

  Socket accept() throws IOException {
    Socket socket = server.accept();
    accepted.add(socket);
    return socket;
  }

  static String readHead(Socket socket) throws IOException {
    StringBuilder head = new StringBuilder();
    while (!head.toString().endsWith("\r\n\r\n")) {
      int next = socket.getInputStream().read();
      assertThat(next).isNotNegative();
      head.append((char) next);
    }
    return head.toString();
  }

  static void write(Socket socket, String bytes) throws IOException {
    socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
  }

  static String wholeReply(String word) throws IOException {
    return OK + "Content-Length: " + javabin(word).length() + "\r\n\r\n" + javabin(word);
  }

  private static String javabin(String word) throws IOException {
    return javabin("word", word);
  }

  private static String javabin(String name, Object value) throws IOException {
    NamedList<Object> content = new NamedList<>();
    content.add(name, value);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JavaBinCodec codec = new JavaBinCodec()) {
      codec.marshal(content, bytes);
    }
    return bytes.toString(ISO_8859_1);
  }

  /** Has room only after it was asked to wait for it. */
  @ThreadSafe
  private static final class FakeMemory implements ReplyMemory {
    private final long limit;

    @GuardedBy("this")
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
    public synchronized CompletableFuture<Void> reserve(long minBytes, long maxBytes) {
      waits = waits + 1;
      return used + minBytes > limit
          ? CompletableFuture.failedFuture(new IllegalStateException("over the limit"))
          : CompletableFuture.runAsync(() -> grant(maxBytes));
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
