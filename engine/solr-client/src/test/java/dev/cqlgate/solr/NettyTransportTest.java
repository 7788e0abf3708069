package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.HttpTransport;
import dev.cqlgate.solr.http.NettyTransport;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;

class NettyTransportTest extends TransportContract {
  private static final int MAX_WAITING = 4096;

  @Override
  HttpTransport newTransport() {
    return new NettyTransport("test", Optional.empty(), 1);
  }

  @Test
  void aServerThatDoesNotSpeakHttpIsReportedAsSuch() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    write(accept(), "220 mail is ready\r\n");
    assertOutage(reply, Reason.UNREACHABLE, "not HTTP");
  }

  @Test
  void requestsWaitForAConnectionUpToALimitAndAllEndAtAStop() throws IOException {
    List<CompletableFuture<NamedList<Object>>> replies =
        Stream.generate(() -> send(GET, TIMEOUT)).limit(MAX_CONNECTIONS + MAX_WAITING).toList();
    assertOutage(send(GET, TIMEOUT), Reason.OVERLOADED, "too many requests");

    Socket socket = accept();
    for (String word : List.of("first", "waited")) {
      readHead(socket);
      write(socket, wholeReply(word));
    }
    assertThat(replies.get(MAX_CONNECTIONS).join().get("word")).isEqualTo("waited");

    transport.close();
    assertThat(replies.stream().filter(reply -> reply.handle((r, failure) -> r != null).join()))
        .hasSize(2);
  }

  @Test
  void aRefusedLoginIsReadThoughTheRequestIsNotAllSent() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(post(24 << 20), TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, "HTTP/1.1 401 Unauthorized\r\nContent-Length: 0\r\n\r\n");
    assertOutage(reply, Reason.LOGIN_REFUSED, "refused the gateway");
    assertServesOnANewConnection();
  }
}
