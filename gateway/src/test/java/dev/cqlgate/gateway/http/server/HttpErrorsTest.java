package dev.cqlgate.gateway.http.server;

import static dev.cqlgate.gateway.http.server.RawHttpClient.head;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.gateway.http.server.RawHttpClient.Reply;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The replies to missing logins, and to routes that fail. */
@Timeout(60)
class HttpErrorsTest {
  private static final String LOGIN = FakeLogins.HEADER;

  private final TestPort server = new TestPort(Map.of());

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({
    "Accept: */*, Log in with",
    "Authorization: Bearer x, Log in with",
    "Authorization: Basic !, Base64",
    "Authorization: basic YW5u, Base64"
  })
  void aMissingOrMalformedLoginIsAskedFor(String header, String words) throws IOException {
    Reply reply = server.exchange(head("GET /echo", header));

    assertThat(reply.status()).isEqualTo(401);
    assertThat(reply.headers().get("www-authenticate")).startsWith("Basic realm=\"cqlgate\"");
    assertThat(reply.body()).contains(words);
  }

  @Test
  void noLoginIsNeededWhereCassandraNeedsNone() throws IOException {
    server.logins.required = false;

    assertThat(server.exchange(head("GET /echo")).status()).isEqualTo(200);
  }

  @Test
  void aBrowserIsRefusedBeforeItsLoginIsTried() throws IOException {
    assertThat(server.exchange(head("GET /echo", LOGIN, "origin: null")).status()).isEqualTo(403);
    assertThat(server.logins.logins).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource({
    "SYNTAX, 400",
    "INVALID, 400",
    "UNAUTHENTICATED, 401",
    "UNAUTHORIZED, 403",
    "OVERLOADED, 503",
    "TIMED_OUT, 503",
    "UNAVAILABLE, 503"
  })
  void aServicesErrorGetsItsStatus(ErrorKind kind, int status) throws IOException {
    server.port.mount(
        "/fail", AccessLevel.VIEW, call -> failedFuture(new RequestException(kind, "Why")));

    Reply reply = server.exchange(head("GET /fail", LOGIN));

    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.body()).isEqualTo("Why\n");
  }

  @Test
  void aWrongMethodIsToldTheRightOnes() throws IOException {
    server.port.mount(
        "/get",
        AccessLevel.OPEN,
        call -> {
          call.requireMethod("GET", "HEAD");
          return completedFuture(HttpReply.text(200, ""));
        });

    Reply reply = server.exchange(head("DELETE /get"));

    assertThat(reply.status()).isEqualTo(405);
    assertThat(reply.headers()).containsEntry("allow", "GET, HEAD");
  }

  @Test
  void aBugIsA500ThatTellsNothingAndKeepsTheConnection() throws IOException {
    server.port.mount(
        "/bug",
        AccessLevel.VIEW,
        call -> {
          throw new IllegalStateException("private detail");
        });
    RawHttpClient client = server.connect();

    Reply reply = client.exchange(head("GET /bug", LOGIN));

    assertThat(reply.status()).isEqualTo(500);
    assertThat(reply.body()).doesNotContain("private detail");
    assertThat(client.exchange(head("GET /health")).body()).isEqualTo("ok");
  }
}
