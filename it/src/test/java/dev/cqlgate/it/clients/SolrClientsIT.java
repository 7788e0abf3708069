package dev.cqlgate.it.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.TestGateway;
import dev.cqlgate.it.fixture.TestKeyspace;
import dev.cqlgate.it.solrapi.Teas;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The clients of Solr that run in a process of their own make the same tour, with a login. */
@Tag("clients")
class SolrClientsIT {
  private final TestGateway gateway = Backends.secured().gateway();
  @AutoClose private final TestKeyspace keyspace = new TestKeyspace(Backends.secured(), gateway);

  @Test
  void solrj8() throws IOException {
    tour(Clients.solrj8());
  }

  @Test
  void pysolr() {
    tour(Clients.pysolr());
  }

  private void tour(List<Object> client) {
    String core = Teas.createIn(keyspace);
    String output =
        Clients.run(client, gateway.url("/solr"), core, Backends.SUPERUSER, Backends.SUPERUSER);

    assertThat(output.lines())
        .containsSubsequence(
            "found: [a, b]",
            "facet: black",
            "max: 9.0",
            "highlight: <em>Mountain</em> jasmine",
            "groups: 2",
            "spelling: jasmine",
            "suggestion: Morning blend",
            "term: black",
            "buckets: 2",
            "added: Roasted twig",
            "left: 3",
            "ping: OK",
            "core: " + core);
    assertThat(output)
        .containsPattern("error 400: .*colour")
        .containsPattern("error 401: .*password");
  }
}
