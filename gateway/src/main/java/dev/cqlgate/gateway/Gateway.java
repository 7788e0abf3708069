package dev.cqlgate.gateway;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.gateway.access.Permissions;
import dev.cqlgate.gateway.admin.Admin;
import dev.cqlgate.gateway.backend.CassandraSessions;
import dev.cqlgate.gateway.backend.SolrClusters;
import dev.cqlgate.gateway.http.HttpPort;
import dev.cqlgate.gateway.metrics.Metrics;
import dev.cqlgate.gateway.relay.CassandraLogins;
import dev.cqlgate.gateway.relay.CqlPort;
import dev.cqlgate.gateway.relay.EventLoops;
import dev.cqlgate.gateway.relay.RelayLimits;
import dev.cqlgate.gateway.routing.Features;
import dev.cqlgate.gateway.routing.PreparedStatements;
import dev.cqlgate.gateway.routing.Router;
import dev.cqlgate.gateway.search.Searches;
import dev.cqlgate.gateway.settings.HostPort;
import dev.cqlgate.gateway.settings.LimitSettings;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.status.IndexReports;
import dev.cqlgate.gateway.status.Servers;
import dev.cqlgate.gateway.status.StatusRoutes;
import dev.cqlgate.gateway.status.StuckIndexes;
import dev.cqlgate.gateway.tls.ClientTls;
import dev.cqlgate.gateway.topology.LocalNodes;
import dev.cqlgate.gateway.topology.OwnAddress;
import dev.cqlgate.gateway.topology.Topology;
import dev.cqlgate.gateway.verify.VerifyRoute;
import dev.cqlgate.gateway.write.Writes;
import dev.cqlgate.indexer.Indexer;
import dev.cqlgate.indexer.IndexingException;
import dev.cqlgate.indexer.catalog.CatalogKeyspace;
import dev.cqlgate.indexer.catalog.DaemonThreads;
import dev.cqlgate.indexer.solr.SolrCluster;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** One running gateway. This is where its parts are made and wired, in the order of their start. */
public final class Gateway implements AutoCloseable {
  private final Parts parts;
  private final CqlPort cql;
  private final HttpPort http;

  private Gateway(Settings settings, Parts parts) {
    this.parts = parts;
    Metrics metrics = parts.add(new Metrics());
    MeterRegistry registry = metrics.registry();
    EventLoops loops = parts.add(new EventLoops(settings.cql().threads()));
    cql = bind(settings, loops);

    CqlSession session = parts.add(CassandraSessions.connect(settings.cassandra()));

    SolrCluster solr = parts.add(SolrClusters.connect(settings.solr(), settings.dataDir()));
    LocalNodes nodes =
        new LocalNodes(
            session,
            settings.cluster().sidecar()
                ? Optional.of(settings.cassandra().contactPoints().get(0))
                : Optional.empty());
    OwnAddress address =
        OwnAddress.of(cql.address(), settings.cluster().advertisedAddress(), nodes.publicAddress());
    http = parts.add(HttpPort.bind(settings.http(), CassandraLogins.start(loops, nodes)));

    Indexer indexer =
        parts.add(
            Indexer.start(
                session,
                solr,
                new CatalogKeyspace(
                    settings.cassandra().keyspace(), settings.index().keyspaceReplicas()),
                settings.index().toOptions(settings.dseTypeMappingVersion()),
                settings.sync().toOptions(settings.dataDir()),
                cql.connections()::writesSettled,
                registry));

    LimitSettings limits = settings.limits();
    StatementParser parser = new StatementParser(limits.statementNesting());
    Permissions permissions = new Permissions();
    Features features =
        new Features(
            new Searches(
                indexer.catalog(), solr, indexer.indexing(), permissions, settings, registry),
            new Writes(parser, registry),
            parts.add(
                new Admin(
                    indexer.lifecycle(),
                    indexer.catalog(),
                    indexer.indexing(),
                    indexer.writes(),
                    permissions,
                    settings.sync().commitTimeout())),
            new Topology(nodes, indexer.membership(), address));
    features.admin().mount(http);
    new VerifyRoute(indexer.catalog(), indexer.verifier(), permissions).mount(http);
    StatusRoutes status =
        new StatusRoutes(
            new Servers(session, solr, indexer.membership()),
            new IndexReports(indexer.catalog(), indexer.indexing(), permissions),
            new StuckIndexes(indexer.indexing(), registry),
            metrics);
    status.mount(http);

    ExecutorService longParses = Executors.newSingleThreadExecutor(new DaemonThreads("parser"));
    parts.add(longParses::shutdownNow);
    PreparedStatements prepared =
        new PreparedStatements(
            limits.preparedCacheSize().bytes(), indexer.catalog(), session::getMetadata, registry);
    cql.open(
        nodes,
        new Router(
            parser, indexer.catalog(), features, prepared, indexer.writes(), longParses, registry),
        new RelayLimits(
            limits.frameSize().intBytes(), limits.connections(), limits.stalledClientTimeout()),
        registry);
    parts.add(() -> cql.drain(settings.cql().drainTimeout()));
    http.start();
    features.topology().join(cql.connections()::announce);
    parts.add(indexer.membership()::withdraw);
    parts.add(status);
  }

  /**
   * Returns once both ports answer.
   *
   * @throws StartupException for what the operator can mend; nothing is left running then
   */
  public static Gateway start(Settings settings) {
    Parts parts = new Parts();
    try {
      return new Gateway(settings, parts);
    } catch (RuntimeException e) {
      parts.close();
      throw e instanceof IndexingException
          ? new StartupException(String.valueOf(e.getMessage()), e)
          : e;
    }
  }

  public InetSocketAddress cqlAddress() {
    return cql.address();
  }

  public InetSocketAddress httpAddress() {
    return http.address();
  }

  /** Leaves the group, answers the requests in flight, and stops. */
  @Override
  public void close() {
    parts.close();
  }

  private static CqlPort bind(Settings settings, EventLoops loops) {
    InetSocketAddress address = settings.cql().listen();
    try {
      return new CqlPort(loops, address, ClientTls.engines(settings.tls()));
    } catch (IOException e) {
      throw new StartupException(
          "Cannot listen for CQL on %s (%s). Stop what uses the port, or choose another with --listen"
              .formatted(HostPort.format(address), e.getMessage()),
          e);
    }
  }
}
