package dev.cqlgate.it.sync;

import static com.datastax.oss.protocol.internal.ProtocolConstants.ConsistencyLevel.LOCAL_SERIAL;
import static com.datastax.oss.protocol.internal.ProtocolConstants.ConsistencyLevel.SERIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.protocol.internal.Message;
import com.datastax.oss.protocol.internal.request.Batch;
import com.datastax.oss.protocol.internal.request.Execute;
import com.datastax.oss.protocol.internal.request.Prepare;
import com.datastax.oss.protocol.internal.request.Query;
import com.datastax.oss.protocol.internal.request.query.QueryOptions;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TcpProxy;
import dev.cqlgate.it.fixture.TestGateway;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the gateway sends on its own behalf cannot change a user's table. */
class ServiceAccountIT {
  private static final Backends BACKENDS = Backends.plain();

  @Test
  void sendsOnlyPlainReadsToAUsersTable() {
    String keyspace = BACKENDS.newKeyspace();
    List<ByteArrayOutputStream> connections;
    try (TcpProxy cassandra = TcpProxy.to(BACKENDS.cassandraAddresses().get(0));
        GatewayGroup group = BACKENDS.newGroup()) {
      connections = cassandra.record();
      exercise(group.start(Map.of("cassandra.contact_points", cassandra.contactPoint())), keyspace);
    }

    List<Message> own = requests(connections.stream().filter(ServiceAccountIT::isTheGateways));
    assertThat(own.stream().flatMap(ServiceAccountIT::texts).filter(cql -> cql.contains(keyspace)))
        .isNotEmpty()
        .allMatch(cql -> cql.startsWith("SELECT "));
    assertThat(own)
        .filteredOn(Execute.class::isInstance)
        .extracting(request -> ((Execute) request).options.consistency)
        .isNotEmpty()
        .doesNotContain(SERIAL, LOCAL_SERIAL);
    assertThat(requests(connections.stream()).stream().flatMap(ServiceAccountIT::options))
        .extracting(options -> options.nowInSeconds)
        .containsOnly(QueryOptions.NO_NOW_IN_SECONDS);
  }

  /** A build, live writes, expiry, a write of unknown outcome, a verification and a TRUNCATE. */
  private static void exercise(TestGateway gateway, String keyspace) {
    Table visits =
        Table.create(
            gateway.session(), keyspace + ".visits", "(id int PRIMARY KEY, seen int, tag text)");
    visits.run("INSERT INTO $T (id, seen) VALUES (1, 1) USING TTL 3600");
    visits.run("CREATE SEARCH INDEX ON $T WITH COLUMNS tag");
    visits.runAt(ConsistencyLevel.ANY, "INSERT INTO $T (id, tag) VALUES (2, 'a') IF NOT EXISTS");
    visits.run("INSERT INTO $T (id) VALUES (3) USING TTL 4");
    visits.commit();
    visits.awaitCount("*:*", 2);

    SimpleStatement later =
        SimpleStatement.newInstance("SELECT * FROM " + visits.name() + " WHERE solr_query = '*:*'")
            .setNowInSeconds(Integer.MAX_VALUE - 1);
    assertThat(gateway.session().execute(later).getExecutionInfo().getWarnings())
        .anyMatch(warning -> warning.contains("now_in_seconds"));

    assertThat(visits.verify(gateway, "--repair").exitCode()).isZero();
    visits.run("TRUNCATE $T");
    visits.run("DROP KEYSPACE " + keyspace);
  }

  @ParameterizedTest
  @ValueSource(strings = {"definitions", "expiries", "gateways", "scans"})
  void refusesToTakeAUsersTableForItsOwn(String name) {
    String keyspace = BACKENDS.newKeyspace();
    Table users =
        Table.create(
            BACKENDS.session(), keyspace + "." + name, "(name text PRIMARY KEY, note text)");

    try (GatewayGroup group = BACKENDS.newGroup()) {
      assertThatThrownBy(() -> group.start(Map.of("cassandra.keyspace", keyspace)))
          .isInstanceOf(StartupException.class)
          .hasMessageContainingAll(name, "cassandra.keyspace");
    }

    assertThat(users.run("SELECT * FROM $T")).isEmpty();
    users.run("DROP KEYSPACE " + keyspace);
  }

  private static boolean isTheGateways(ByteArrayOutputStream connection) {
    return connection.toString(StandardCharsets.ISO_8859_1).contains("APPLICATION_NAME\0\7cqlgate");
  }

  private static List<Message> requests(Stream<ByteArrayOutputStream> connections) {
    return connections
        .flatMap(sent -> RecordedRequests.decode(sent.toByteArray()).stream())
        .toList();
  }

  private static Stream<String> texts(Message request) {
    if (request instanceof Batch batch) {
      return batch.queriesOrIds.stream().map(String::valueOf);
    }
    if (request instanceof Prepare prepare) {
      return Stream.of(prepare.cqlQuery);
    }
    return request instanceof Query query ? Stream.of(query.query) : Stream.empty();
  }

  private static Stream<QueryOptions> options(Message request) {
    if (request instanceof Execute execute) {
      return Stream.of(execute.options);
    }
    return request instanceof Query query ? Stream.of(query.options) : Stream.empty();
  }
}
