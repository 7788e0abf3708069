package dev.cqlgate.solr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.HttpTransport;
import dev.cqlgate.solr.http.SolrJTransport;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;

class SolrJTransportTest extends TransportContract {
  @Override
  HttpTransport newTransport() {
    return new SolrJTransport("test", Optional.empty());
  }

  @Test
  void aServerThatDoesNotSpeakHttpIsUnreachable() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, "220 mail is ready\r\n");
    assertOutage(reply, Reason.UNREACHABLE, "unreachable");
  }

  @Test
  void anIdleConnectionIsClosedButASlowReplyIsAwaited() throws IOException {
    transport.close();
    transport = new SolrJTransport("test", Optional.empty(), Duration.ofMillis(500));
    CompletableFuture<NamedList<Object>> slow = send(GET, TIMEOUT);
    Socket waiting = accept();
    readHead(waiting);

    CompletableFuture<NamedList<Object>> quick = send(GET, TIMEOUT);
    Socket idle = accept();
    readHead(idle);
    write(idle, wholeReply("quick"));
    assertThat(quick.join().get("word")).isEqualTo("quick");
    assertThat(idle.getInputStream().read()).isEqualTo(-1);

    write(waiting, wholeReply("slow"));
    assertThat(slow.join().get("word")).isEqualTo("slow");
  }
}
