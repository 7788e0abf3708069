package dev.cqlgate.gateway;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.catalog.CatalogException;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Closer;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.gateway.admin.IndexAccess;
import dev.cqlgate.gateway.admin.QueryColumn;
import dev.cqlgate.gateway.backend.CassandraSessions;
import dev.cqlgate.gateway.backend.SolrClusters;
import dev.cqlgate.gateway.cql.ddl.DdlPlanner;
import dev.cqlgate.gateway.cql.dse.DseTables;
import dev.cqlgate.gateway.cql.dse.IndexEvents;
import dev.cqlgate.gateway.cql.dse.ShownIndexes;
import dev.cqlgate.gateway.cql.dse.SolrResources;
import dev.cqlgate.gateway.cql.relay.CqlPort;
import dev.cqlgate.gateway.cql.relay.RelayLimits;
import dev.cqlgate.gateway.cql.routing.PreparedStatements;
import dev.cqlgate.gateway.cql.routing.RoutePlanner;
import dev.cqlgate.gateway.cql.routing.Router;
import dev.cqlgate.gateway.cql.search.SelectPlanner;
import dev.cqlgate.gateway.cql.topology.AdvertisedAddress;
import dev.cqlgate.gateway.cql.topology.DseColumns;
import dev.cqlgate.gateway.cql.topology.LocalNodes;
import dev.cqlgate.gateway.cql.topology.Topology;
import dev.cqlgate.gateway.http.BlockingPool;
import dev.cqlgate.gateway.http.admin.AdminRoutes;
import dev.cqlgate.gateway.http.server.HttpPort;
import dev.cqlgate.gateway.http.solr.SolrRoutes;
import dev.cqlgate.gateway.http.status.ClusterStatus;
import dev.cqlgate.gateway.http.status.IndexReports;
import dev.cqlgate.gateway.http.status.StatusRoutes;
import dev.cqlgate.gateway.http.status.StuckIndexes;
import dev.cqlgate.gateway.http.verify.VerifyRoute;
import dev.cqlgate.gateway.metrics.Metrics;
import dev.cqlgate.gateway.net.EventLoops;
import dev.cqlgate.gateway.settings.HostPort;
import dev.cqlgate.gateway.settings.LimitSettings;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.tls.ClientTls;
import dev.cqlgate.gateway.upstream.UpstreamSessionFactory;
import dev.cqlgate.indexer.IndexingException;
import dev.cqlgate.session.SessionPool;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.solrapi.SolrApi;
import dev.cqlgate.solrapi.update.UpdateHandler;
import dev.cqlgate.solrapi.update.UpdateServices;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** One running gateway. This is where its parts are made and wired, in the order of their start. */
public final class Gateway implements AutoCloseable {
  private final Closer closer;
  private final Clock clock = Clock.SYSTEM;
  private final CqlPort cql;
  private final HttpPort http;

  private Gateway(Settings settings, Closer closer) {
    this.closer = closer;
    Metrics metrics = closer.add(new Metrics());
    MeterRegistry registry = metrics.registry();
    EventLoops loops = closer.add(EventLoops.ofRelay(settings.cql().threads()));
    cql = bind(settings, loops);
    CqlSession cassandra = closer.add(CassandraSessions.connect(settings.cassandra()));
    SolrCluster solr = closer.add(SolrClusters.connect(settings.solr(), settings.dataDir(), clock));
    LocalNodes nodes =
        new LocalNodes(
            cassandra,
            settings.cluster().sidecar()
                ? Optional.of(settings.cassandra().contactPoints().get(0))
                : Optional.empty());
    AdvertisedAddress address =
        AdvertisedAddress.of(
            cql.address(), settings.cluster().advertisedAddress(), nodes.publicAddress());
    EventLoops httpLoop = closer.add(EventLoops.ofHttp());
    SessionPool sessions =
        closer.add(new SessionPool(UpstreamSessionFactory.start(httpLoop, nodes, clock), clock));
    BlockingPool httpPool = closer.add(new BlockingPool("http", HttpPort.MAX_RUNNING_REQUESTS));
    BlockingPool metricsPool = closer.add(new BlockingPool("http-metrics", 1));
    http = closer.add(HttpPort.bind(settings.http(), httpLoop, sessions, clock));

    Engine engine =
        Engine.start(settings, cassandra, solr, cql::writesSettled, clock, registry, closer);
    boolean asDse = settings.dseRelease().isSet();
    IndexAccess access =
        new IndexAccess(engine.catalog(), engine.permissions(), engine.searchGrants(), asDse);
    QueryColumn queryColumn = new QueryColumn(asDse, engine.lifecycle(), engine.catalog());
    new AdminRoutes(
            engine.lifecycle(), engine.catalog(), engine.indexing(), access, queryColumn, clock)
        .mount(http, httpPool);
    ExecutorService solrWork = Executors.newFixedThreadPool(2, new DaemonThreads("http-solr"));
    closer.add(solrWork::shutdownNow);
    // Reading a large update takes seconds, for which no search should wait.
    ExecutorService updateWork = Executors.newFixedThreadPool(2, new DaemonThreads("http-update"));
    closer.add(updateWork::shutdownNow);
    UpdateHandler updates =
        new UpdateHandler(
            new UpdateServices(
                engine.catalog(),
                engine.searches(),
                engine.writes(),
                engine.freshness(),
                updateWork,
                settings.sync().commitTimeout(),
                settings.search().nesting(),
                clock,
                registry));
    closer.add(() -> updates.drain(settings.cql().drainTimeout()));
    SolrApi api =
        new SolrApi(
            engine.catalog(),
            engine.searches(),
            engine.permissions(),
            updates,
            settings.search().nesting(),
            solrWork);
    new SolrRoutes(api, solrWork, clock, registry).mount(http);
    StatusRoutes status =
        mountRoutes(
            engine,
            new ClusterStatus(cassandra, solr, engine.membership()),
            metrics,
            httpPool,
            metricsPool);
    Topology topology =
        new Topology(
            nodes, engine.membership(), address, DseColumns.of(asDse, settings.dseVersion()));
    LimitSettings limits = settings.limits();
    cql.open(
        nodes,
        newRouter(settings, engine, access, queryColumn, topology, cassandra, registry),
        new RelayLimits(
            limits.frameSize().intBytes(), limits.connections(), limits.stalledClientTimeout()),
        clock,
        registry);
    closer.add(() -> cql.drain(settings.cql().drainTimeout()));
    http.start();
    topology.join(cql::announce);
    closer.add(engine.membership()::withdraw);
    closer.add(status);
  }

  private StatusRoutes mountRoutes(
      Engine engine,
      ClusterStatus cluster,
      Metrics metrics,
      BlockingPool pool,
      BlockingPool metricsPool) {
    new VerifyRoute(engine.catalog(), engine.verifier(), engine.permissions(), pool).mount(http);
    StatusRoutes status =
        new StatusRoutes(
            cluster,
            new IndexReports(engine.catalog(), engine.indexing(), engine.permissions()),
            new StuckIndexes(engine.indexing(), metrics.registry()),
            metrics,
            clock);
    status.mount(http, pool, metricsPool);
    return status;
  }

  private Router newRouter(
      Settings settings,
      Engine engine,
      IndexAccess access,
      QueryColumn queryColumn,
      Topology topology,
      CqlSession cassandra,
      MeterRegistry registry) {
    IndexCatalog catalog = engine.catalog();
    SelectPlanner selects =
        new SelectPlanner(
            engine.searchPlanner(),
            engine.searches(),
            catalog,
            engine.permissions(),
            settings.search().plainPredicates());
    DdlPlanner ddl =
        closer.add(
            new DdlPlanner(
                engine.lifecycle(),
                catalog,
                engine.indexing(),
                engine.writes(),
                engine.permissions(),
                access,
                queryColumn,
                settings.sync().commitTimeout()));
    ExecutorService longParses = Executors.newSingleThreadExecutor(new DaemonThreads("parser"));
    closer.add(longParses::shutdownNow);
    ShownIndexes shown = new ShownIndexes(settings.dseRelease().isSet());
    IndexEvents.start(catalog, shown, cql::announce);
    DseTables dseTables =
        new DseTables(
            catalog,
            shown,
            new SolrResources(engine.lifecycle(), catalog, engine.indexing(), access, longParses),
            settings.dseVersion().isPresent());
    RoutePlanner planner =
        new RoutePlanner(
            new StatementParser(settings.limits().statementNesting()),
            catalog,
            new RoutePlanner.Interceptors(
                selects::search, selects::fallback, topology.or(dseTables), ddl),
            engine.writePlanner(),
            longParses,
            registry);
    PreparedStatements prepared =
        new PreparedStatements(
            settings.limits().preparedCacheSize().bytes(),
            catalog,
            cassandra::getMetadata,
            registry);
    return new Router(planner, prepared, engine.searches()::isContended, engine.writes());
  }

  /**
   * Returns once both ports answer.
   *
   * @throws StartupException for what the operator can mend; nothing is left running then
   */
  public static Gateway start(Settings settings) {
    Closer closer = new Closer();
    try {
      return new Gateway(settings, closer);
    } catch (RuntimeException e) {
      closer.close();
      throw e instanceof IndexingException || e instanceof CatalogException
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
    closer.close();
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
