package dev.cqlgate.gateway.http;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.gateway.upstream.UpstreamFactory;
import dev.cqlgate.session.SessionFactory;
import dev.cqlgate.session.SessionPool;
import dev.cqlgate.session.UserSession;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class HttpPortTest {
  private static final SessionFactory NO_LOGIN =
      new SessionFactory() {
        @Override
        public CompletableFuture<Boolean> requiresLogin() {
          return completedFuture(false);
        }

        @Override
        public CompletableFuture<Connection> logIn(String user, String password) {
          throw new AssertionError("No login is needed");
        }

        @Override
        public Connection anonymous() {
          return new Connection() {
            @Override
            public UserSession session() {
              return new UpstreamFactory(null, null).newSession(null, null, false);
            }

            @Override
            public boolean isOpen() {
              return true;
            }

            @Override
            public void close() {}
          };
        }
      };

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Test
  void requestsBeyondThoseThatMayWaitAreTurnedAwayWhileHealthAnswers() {
    HttpReply ok = HttpReply.of(200, "text/plain", new byte[1]);
    CompletableFuture<HttpReply> slow = new CompletableFuture<>();
    try (HttpPort port =
        HttpPort.bind(
            Settings.of(Map.of("http.listen", "127.0.0.1:0")).http(),
            new SessionPool(NO_LOGIN, Clock.SYSTEM))) {
      port.mount("/slow", AccessLevel.VIEW, call -> slow.join());
      port.mount("/health", AccessLevel.OPEN, call -> ok);
      port.start();

      List<CompletableFuture<Integer>> statuses =
          Stream.generate(() -> get(port, "/slow")).limit(300).toList();
      assertThat(CompletableFuture.anyOf(statuses.toArray(CompletableFuture<?>[]::new)).join())
          .isEqualTo(503);
      assertThat(get(port, "/health").join()).isEqualTo(200);

      slow.complete(ok);
      assertThat(statuses).map(CompletableFuture::join).containsOnly(200, 503);
    } finally {
      slow.complete(ok);
    }
  }

  private CompletableFuture<Integer> get(HttpPort port, String path) {
    URI url = URI.create("http://127.0.0.1:" + port.address().getPort() + path);
    return client
        .sendAsync(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.discarding())
        .thenApply(HttpResponse::statusCode);
  }
}
