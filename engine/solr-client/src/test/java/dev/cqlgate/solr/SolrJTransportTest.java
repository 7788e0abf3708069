package dev.cqlgate.solr;

import dev.cqlgate.solr.SolrUnavailableException.Reason;
import dev.cqlgate.solr.http.HttpTransport;
import dev.cqlgate.solr.http.SolrJTransport;
import java.io.IOException;
import java.net.Socket;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;
import org.junit.jupiter.api.Test;

class SolrJTransportTest extends TransportContract {
  @Override
  HttpTransport newTransport() {
    return new SolrJTransport("test", Optional.empty(), SolrJTransport.Protocol.HTTP_1_1);
  }

  @Test
  void aServerThatDoesNotSpeakHttpIsUnreachable() throws IOException {
    CompletableFuture<NamedList<Object>> reply = send(GET, TIMEOUT);
    Socket socket = accept();
    readHead(socket);
    write(socket, "220 mail is ready\r\n");
    assertOutage(reply, Reason.UNREACHABLE, "unreachable");
  }
}
