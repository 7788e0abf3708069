package dev.cqlgate.gateway.search;

import dev.cqlgate.cql.Explain;
import dev.cqlgate.cql.Select;
import dev.cqlgate.cql.Statement;
import dev.cqlgate.gateway.access.Permissions;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.settings.SearchSettings;
import dev.cqlgate.gateway.settings.Settings;
import dev.cqlgate.gateway.statement.Caller;
import dev.cqlgate.gateway.statement.LocalStatement;
import dev.cqlgate.gateway.statement.TableNames;
import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.indexer.catalog.CatalogSnapshot;
import dev.cqlgate.indexer.catalog.IndexCatalog;
import dev.cqlgate.indexer.catalog.SearchIndex;
import dev.cqlgate.indexer.solr.SolrCluster;
import dev.cqlgate.translator.SearchPlan;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.where.PlainPredicates;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Makes the statements that search indexes answer. Any thread may use it. */
public final class Searches {
  private final IndexCatalog catalog;
  private final SearchPlan.Options translation;
  private final SearchContext context;

  public Searches(
      IndexCatalog catalog,
      SolrCluster solr,
      Indexing indexing,
      Permissions permissions,
      Settings settings,
      MeterRegistry registry) {
    SearchSettings search = settings.search();
    boolean driverPaging = settings.cqlSolrQueryPaging() == Settings.Paging.DRIVER;
    this.catalog = catalog;
    this.translation = new SearchPlan.Options(driverPaging, search.nesting());
    SearchMemory memory = SearchMemory.ofHeap();
    this.context =
        new SearchContext(
            solr,
            indexing,
            permissions,
            search,
            new Admission(search, memory, registry),
            memory,
            new FacetCheck(search.timeout(), memory.searchLimit()),
            new Prefetches(memory, registry),
            new SearchMonitor(search.slowThreshold(), registry));
  }

  /** Whether a search waits for memory. */
  public boolean isContended() {
    return context.memory().isContended();
  }

  /** Whether a search issued this paging state. Cassandra cannot even decode such a request. */
  public static boolean ownsPagingState(@Nullable ByteBuffer state) {
    return state != null && PagingState.hasSignature(state);
  }

  /**
   * Plans an EXPLAIN, or a SELECT with {@code solr_query} or a search predicate.
   *
   * @param keyspace the connection's or the request's
   * @throws CqlError if the statement is mistaken
   */
  public LocalStatement search(Statement statement, String text, @Nullable String keyspace) {
    boolean explain = statement instanceof Explain;
    Select select = explain ? ((Explain) statement).select() : (Select) statement;
    TableId table = TableNames.require(select.table(), keyspace);
    return explain && PlainPredicates.areAlone(select)
        ? new ExplainedSelect(
            select,
            text,
            table,
            caller -> requireSelectIfIndexed(caller, table),
            () -> rescue(select, text, table, true))
        : indexed(select, text, table, explain);
  }

  /**
   * Plans a SELECT that Cassandra refused. Empty where the index is no help, so the refusal stands.
   *
   * @throws CqlError if the statement is one for the index, and mistaken
   */
  public Optional<LocalStatement> rescue(Select select, String text, @Nullable String keyspace) {
    return TableNames.find(select.table(), keyspace)
        .flatMap(table -> rescue(select, text, table, false));
  }

  private Optional<LocalStatement> rescue(
      Select select, String text, TableId table, boolean explain) {
    return catalog
        .snapshot()
        .find(table)
        .filter(index -> context.settings().plainPredicates())
        .filter(index -> PlainPredicates.needIndex(select, index.shape(), index.schema()))
        .map(index -> planned(select, text, index, explain));
  }

  private LocalStatement indexed(Select select, String text, TableId table, boolean explain) {
    CatalogSnapshot indexes = catalog.snapshot();
    return indexes
        .find(table)
        .map(index -> planned(select, text, index, explain))
        .orElseGet(() -> new MissingIndex(table, indexes.whyMissing(table)));
  }

  private LocalStatement planned(Select select, String text, SearchIndex index, boolean explain) {
    try {
      SearchPlan plan = new SearchPlan(select, text, index.shape(), index.schema(), translation);
      return new PlannedSearch(context, index, plan, text, explain);
    } catch (InvalidSearchException mistake) {
      boolean canScan =
          PlainPredicates.areAlone(select) && PlainPredicates.lackOnlyFiltering(select);
      throw CqlError.invalid(
          mistake.getMessage()
              + (canScan ? ". With ALLOW FILTERING, Cassandra would scan the table instead" : ""));
    }
  }

  private CompletableFuture<Void> requireSelectIfIndexed(Caller caller, TableId table) {
    return catalog
        .snapshot()
        .find(table)
        .map(index -> context.permissions().requireSelect(caller, index.shape()))
        .orElseGet(CompletableFuture::allOf);
  }
}
