package dev.cqlgate.gateway;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.catalog.SearchGrantTable;
import dev.cqlgate.catalog.SearchGrants;
import dev.cqlgate.catalog.lifecycle.Lifecycle;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Closer;
import dev.cqlgate.cql.StatementParser;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.indexer.Indexer;
import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.indexer.cluster.Membership;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.DirtyRows;
import dev.cqlgate.indexer.verify.Verifier;
import dev.cqlgate.search.IndexFreshness;
import dev.cqlgate.search.SearchPlanner;
import dev.cqlgate.search.SearchService;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.translator.SearchPlan;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableId;
import dev.cqlgate.write.InFlightWrites;
import dev.cqlgate.write.WritePlanner;
import dev.cqlgate.write.WriteService;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The services behind every port, started and wired. Only the code that wires ports may use it. */
public record Engine(
    IndexCatalog catalog,
    Lifecycle lifecycle,
    Indexing indexing,
    Membership membership,
    Verifier verifier,
    Permissions permissions,
    SearchGrants searchGrants,
    SearchPlanner searchPlanner,
    SearchService searches,
    IndexFreshness freshness,
    WritePlanner writePlanner,
    WriteService writes) {
  /**
   * Starts the services, and adds each that must be stopped to the closer.
   *
   * @param relayedWrites gives a future that completes once the writes that ports now have in
   *     flight, through {@link WriteService#send} or past it, have ended
   */
  public static Engine start(
      Settings settings,
      CqlSession cassandra,
      SolrCluster solr,
      Supplier<CompletableFuture<Void>> relayedWrites,
      Clock clock,
      MeterRegistry registry,
      Closer closer) {
    CatalogKeyspace keyspace =
        new CatalogKeyspace(settings.cassandra().keyspace(), settings.index().keyspaceReplicas());
    LiveCatalog catalog = closer.add(LiveCatalog.start(cassandra, keyspace, solr));
    InFlightWrites inFlight = new InFlightWrites();
    Indexer indexer =
        closer.add(
            Indexer.start(
                cassandra,
                solr,
                keyspace,
                catalog,
                settings.sync().toOptions(settings.dataDir()),
                () -> CompletableFuture.allOf(relayedWrites.get(), inFlight.settled()),
                clock,
                registry));
    DirtyRows dirtyRows = indexer.dirtyRows();
    Lifecycle lifecycle =
        closer.add(
            Lifecycle.start(
                catalog,
                cassandra,
                solr,
                settings.index().toOptions(settings.dseTypeMappingVersion(), settings.dseRelease()),
                table -> dirtyRows.append(List.of(DirtyMark.everyRow(table))).join(),
                indexer::seenByAll,
                clock));
    closer.add(() -> inFlight.drain(settings.cql().drainTimeout()));

    Permissions permissions = new Permissions(clock);
    SearchPlan.Options translation =
        new SearchPlan.Options(
            settings.cqlSolrQueryPaging() == Settings.Paging.DRIVER,
            settings.search().nesting(),
            settings.dseRelease().isSet());
    WritePlanner writePlanner =
        new WritePlanner(new StatementParser(settings.limits().statementNesting()), registry);
    IndexFreshness freshness = new IndexerFreshness(indexer.indexing());
    return new Engine(
        catalog,
        lifecycle,
        indexer.indexing(),
        indexer.membership(),
        indexer.verifier(),
        permissions,
        SearchGrantTable.open(cassandra, keyspace, settings.cassandra().username().isPresent()),
        new SearchPlanner(catalog, translation),
        new SearchService(
            solr, catalog, freshness, permissions, settings.search().toLimits(), clock, registry),
        freshness,
        writePlanner,
        new WriteService(writePlanner, catalog, dirtyRows, inFlight));
  }

  /** Joins the search service to the indexer, which do not know each other. */
  private record IndexerFreshness(Indexing indexing) implements IndexFreshness {
    @Override
    public CompletableFuture<Void> commit(TableId table, Duration timeout) {
      return indexing.commit(table, timeout);
    }

    @Override
    public Optional<String> searchWarning(TableId table) {
      return indexing.searchWarning(table);
    }

    @Override
    public void recheck(TableId table, RowKey key) {
      indexing.recheck(table, key);
    }
  }
}
