package dev.cqlgate.it.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.protocol.internal.Frame;
import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import com.datastax.oss.protocol.internal.request.Query;
import com.datastax.oss.protocol.internal.request.Startup;
import com.datastax.oss.protocol.internal.response.Error;
import com.datastax.oss.protocol.internal.response.Result;
import com.datastax.oss.protocol.internal.response.result.Rows;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One gateway, whose connections to Cassandra and to Solr can be stalled or cut. */
class FaultIT {
  private static TcpProxy cassandra;
  private static TcpProxy solr;
  private static GatewayGroup group;
  private static TestGateway gateway;
  private static CqlSession session;
  private static Notes notes;

  @BeforeAll
  static void start() {
    Backends backends = Backends.plain();
    cassandra = TcpProxy.to(backends.cassandraAddresses().get(0));
    solr = TcpProxy.to(backends.solrUrls().get(0));
    group = backends.newGroup();
    gateway =
        group.startProcess(
            Map.of(
                "cassandra.contact_points", cassandra.contactPoint(),
                "solr.urls", solr.solrUrl(),
                "search.timeout", "3s"));
    session = gateway.session();
    notes = Notes.create(backends, session);
  }

  @AfterEach
  void recover() {
    cassandra.restore();
    solr.restore();
    Await.until(() -> notes.committed("anything"));
  }

  @AfterAll
  static void stop() {
    notes.close();
    group.close();
    cassandra.close();
    solr.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"down", "slow"})
  void withoutSolrOrdinaryCqlGoesOnAndSearchesSayWhyTheyFail(String fault) {
    if (fault.equals("down")) {
      solr.cut();
    } else {
      solr.stall();
    }

    notes.put(1, fault);
    assertThat(session.execute(notes.cql("SELECT body FROM %s WHERE id = 1")).one().getString(0))
        .isEqualTo(fault);
    assertThatThrownBy(() -> notes.find(fault)).hasMessageContaining("Solr");

    solr.restore();
    Await.until(() -> assertThat(notes.find(fault)).containsExactly(1));
  }

  @Test
  void requestsInFlightAreAnsweredWhenCassandraGoesAndServiceResumesWhenItReturns() {
    try (RawClient client = RawClient.started(gateway.cqlAddress(), 5)) {
      cassandra.stall();
      client.send(1, new Query(notes.cql("SELECT * FROM %s")));
      client.send(2, new Query(notes.cql("INSERT INTO %s (id, body) VALUES (2, 'lost')")));
      client.send(3, new Query(notes.cql("SELECT * FROM %s WHERE solr_query = 'unparsable:('")));
      assertThat(client.receive().streamId).isEqualTo(3);

      cassandra.cut();

      List<Frame> replies = Stream.generate(client::receive).limit(2).toList();
      assertThat(replies).extracting(reply -> reply.streamId).containsExactlyInAnyOrder(1, 2);
      assertThat(replies).allMatch(reply -> reply.message instanceof Error);
      assertThat(client.rest()).isEmpty();
    }
    try (RawClient late = new RawClient(gateway.cqlAddress(), 4)) {
      assertThat(RawClient.error(late.call(new Startup()), ErrorCode.SERVER_ERROR).message)
          .contains("cannot reach Cassandra");
    }

    cassandra.restore();

    Await.until(() -> notes.put(3, "returned"));
    Await.until(() -> assertThat(notes.find("returned")).containsExactly(3));
  }

  @Test
  void sigtermLetsRequestsInFlightFinish() {
    CompletableFuture<Void> stopped;
    try (RawClient client = RawClient.started(gateway.cqlAddress(), 4)) {
      cassandra.stall();
      client.send(1, new Query(notes.cql("INSERT INTO %s (id, body) VALUES (4, 'drained')")));
      client.send(2, new Query("SELECT * FROM system.local"));
      client.send(3, new Query(notes.cql("SELECT * FROM %s WHERE solr_query = 'unparsable:('")));
      assertThat(client.receive().streamId).isEqualTo(3);

      stopped = CompletableFuture.runAsync(gateway::stop);
      Await.until(
          () ->
              assertThatThrownBy(() -> new RawClient(gateway.cqlAddress(), 4).close())
                  .isInstanceOf(UncheckedIOException.class));
      cassandra.restore();

      assertThat(Stream.generate(client::receive).limit(2).map(reply -> reply.message))
          .allMatch(Result.class::isInstance)
          .anyMatch(Rows.class::isInstance);
      assertThat(client.rest()).isEmpty();
    }
    stopped.join();

    gateway.start();
    Await.until(() -> assertThat(notes.find("drained")).containsExactly(4));
  }
}
