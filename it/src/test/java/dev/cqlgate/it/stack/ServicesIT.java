package dev.cqlgate.it.stack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.catalog.lifecycle.CreateIndexRequest;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Closer;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.gateway.Engine;
import dev.cqlgate.gateway.backend.CassandraSessions;
import dev.cqlgate.gateway.backend.SolrClusters;
import dev.cqlgate.gateway.cql.topology.LocalNodes;
import dev.cqlgate.gateway.net.EventLoops;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.gateway.upstream.UpstreamSessionFactory;
import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.schema.generate.IndexRequest;
import dev.cqlgate.search.PreparedSearch;
import dev.cqlgate.search.SearchRequest;
import dev.cqlgate.search.SearchResult;
import dev.cqlgate.session.ColumnDefinition;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.session.SessionPool;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.translator.ClientKind;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.TableId;
import dev.cqlgate.write.WriteRequest;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The services with no port in front of them, in the pooled sessions that an HTTP login gets. */
class ServicesIT {
  private static final RequestId ID = new RequestId("test", 1, 1);

  private final Closer closer = new Closer();
  private Engine engine;
  private SessionPool sessions;
  private TableId table;

  @AfterEach
  void stop() {
    closer.close();
  }

  @Test
  void sixtyWritersShareASessionAndEveryRowIsFound() {
    start(Backends.plain());
    try (SessionPool.Lease lease = sessions.acquireAnonymous().join()) {
      UserSession session = lease.session();
      Stream.generate(() -> insert(session)).limit(60).toList().forEach(CompletableFuture::join);

      SearchResult found = search(session).join();
      found.release().run();
      assertThat(found.total()).hasValue(60);
      assertThat(found.columns())
          .extracting(ColumnDefinition::type)
          .containsExactly(DataTypes.TEXT);
      assertThat(found.rows()).hasSize(60).containsOnly(List.of(UTF_8.encode("red fox")));
    }
  }

  @Test
  void eachServiceHasOnlyItsUsersPermissions() {
    Backends backends = Backends.secured();
    start(backends);
    String writer = newRole(backends, "MODIFY");
    String reader = newRole(backends, "SELECT");
    try (SessionPool.Lease writing = sessions.acquire(writer, writer).join();
        SessionPool.Lease reading = sessions.acquire(reader, reader).join()) {
      insert(writing.session()).join();
      assertFails(insert(reading.session()), ErrorKind.UNAUTHORIZED);
      assertFails(search(writing.session()), ErrorKind.UNAUTHORIZED);
      assertFails(sessions.acquire(reader, "wrong"), ErrorKind.UNAUTHENTICATED);
      assertThat(search(reading.session()).join().rows()).hasSize(1);
    }
  }

  private void start(Backends backends) {
    table = new TableId(backends.newKeyspace(), "notes");
    backends.session().execute("CREATE TABLE " + table + " (id timeuuid PRIMARY KEY, body text)");
    Map<String, String> values = backends.gatewaySettings();
    values.put("cassandra.keyspace", Names.unique("cqlgate"));
    values.put("data_dir", Names.folder("gateway").toString());
    Settings settings = Settings.of(values);
    EventLoops loops = closer.add(EventLoops.ofHttp());
    CqlSession cassandra = closer.add(CassandraSessions.connect(settings.cassandra()));
    SolrCluster solr =
        closer.add(SolrClusters.connect(settings.solr(), settings.dataDir(), Clock.SYSTEM));
    sessions =
        closer.add(
            new SessionPool(
                UpstreamSessionFactory.start(
                    loops, new LocalNodes(cassandra, Optional.empty()), Clock.SYSTEM),
                Clock.SYSTEM));
    engine =
        Engine.start(
            settings,
            cassandra,
            solr,
            CompletableFuture::allOf,
            Clock.SYSTEM,
            new SimpleMeterRegistry(),
            closer);
    engine
        .lifecycle()
        .create(table, new CreateIndexRequest(Optional.of(IndexRequest.PLAIN), false, true, false));
    engine.indexing().commit(table, Duration.ofMinutes(2)).join();
  }

  private String newRole(Backends backends, String permission) {
    String role = Names.unique("role");
    backends
        .session()
        .execute("CREATE ROLE %s WITH LOGIN = true AND PASSWORD = '%s'".formatted(role, role));
    backends.session().execute("GRANT %s ON %s TO %s".formatted(permission, table, role));
    return role;
  }

  private CompletableFuture<QueryResult> insert(UserSession session) {
    return engine
        .writes()
        .execute(
            session,
            new WriteRequest(
                ID,
                "INSERT INTO " + table + " (id, body) VALUES (now(), ?)",
                text("red fox"),
                ConsistencyLevel.ONE));
  }

  private CompletableFuture<SearchResult> search(UserSession session) {
    String cql = "SELECT body FROM " + table + " WHERE solr_query = ? LIMIT 100";
    PreparedSearch search =
        engine
            .searchPlanner()
            .prepare((Select) new StatementParser(8).parse(cql).statement(), cql, table);
    return engine
        .searches()
        .search(
            session,
            new SearchRequest(
                ID,
                search,
                text("{\"q\":\"body:fox\",\"commit\":true}"),
                ConsistencyLevel.ONE,
                100,
                null,
                false,
                ClientKind.OTHER));
  }

  private static BoundValues text(String value) {
    return BoundValues.positional(List.of(UTF_8.encode(value)));
  }

  private static void assertFails(CompletableFuture<?> result, ErrorKind kind) {
    assertThatThrownBy(result::join).cause().hasFieldOrPropertyWithValue("kind", kind);
  }
}
