package dev.cqlgate.search;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.facet.FacetCost;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.RowKey;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** The {@link SearchScope} of one request. */
final class ScopedSearch implements SearchScope {
  private final SearchResources shared;
  private final UserSession session;
  private final ScopedRequest request;
  private final SearchMetrics.SearchTimer timer;
  private final SearchMemory.Account account;
  private final long nowMillis;
  private final SolrSearcher.Deadline deadline;
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable SolrSearcher solr;
  private ConsistencyLevel rowLevel = ConsistencyLevel.LOCAL_ONE;
  private volatile boolean committed;
  private SearchOptions options = SearchOptions.DEFAULTS;

  ScopedSearch(
      SearchResources shared,
      UserSession session,
      ScopedRequest request,
      SearchMetrics.SearchTimer timer,
      SearchMemory.Account account) {
    this.shared = shared;
    this.session = session;
    this.request = request;
    this.timer = timer;
    this.account = account;
    this.nowMillis = shared.clock().millis();
    this.deadline =
        new SolrSearcher.Deadline(shared.clock(), timer.startNanos(), shared.limits().timeout());
  }

  @Override
  public SearchIndex index() {
    return request.index();
  }

  @Override
  public SearchLimits limits() {
    return shared.limits();
  }

  @Override
  public Executor executor() {
    return session.executor();
  }

  @Override
  public CompletableFuture<JoinResults> authorize(TranslatedQuery query) {
    timer.translated(query);
    return new SearchAuthorizer(
            shared.permissions(), session, index(), query, shared.catalog().snapshot())
        .authorize()
        .thenCompose(joins -> commitIfAsked(query, joins))
        .thenComposeAsync(
            joins -> {
              // Before Solr is asked, since a build that ends meanwhile would leave no warning.
              warnings.addAll(shared.warningsOf(BoundJoin.indexes(index(), joins)));
              if (solr == null) {
                options = query.options();
                solr = searcher(SolrSearcher.Target.of(index(), query));
              }
              return joins.isEmpty() ? completedFuture(JoinResults.NONE) : read(query, joins);
            },
            session.executor());
  }

  private CompletableFuture<JoinResults> read(TranslatedQuery query, List<BoundJoin> joins) {
    long limit = shared.memory().searchLimit();
    return fromSolr(new JoinReader(index(), query, joins, this::searcher, account, limit).read());
  }

  /** Only the first call commits. */
  private CompletableFuture<List<BoundJoin>> commitIfAsked(
      TranslatedQuery query, List<BoundJoin> joins) {
    if (committed || !query.options().commit().orElse(false)) {
      return completedFuture(joins);
    }
    committed = true;
    List<SearchIndex> indexes = BoundJoin.indexes(index(), joins);
    return timer
        .solr(shared.commit(indexes, deadline.left(), "The search's commit failed. "))
        .thenApply(done -> joins);
  }

  @Override
  public boolean isOneCore() {
    return shared.solr().isOneCore(index().serving().collection());
  }

  @Override
  public void readRowsAt(ConsistencyLevel level) {
    rowLevel = level;
  }

  @Override
  public CompletableFuture<Boolean> mayUnmask() {
    return onSessionThread(shared.permissions().mayUnmask(session, index().table()));
  }

  @Override
  public CompletableFuture<NamedList<Object>> send(String handler, SolrParameters parameters) {
    Map<String, List<String>> limited = new LinkedHashMap<>(parameters.asMap());
    options
        .timeAllowed()
        .ifPresent(
            time -> limited.putIfAbsent("timeAllowed", List.of(Long.toString(time.toMillis()))));
    if (options.tolerant()) {
      limited.putIfAbsent("shards.tolerant", List.of("true"));
    }
    return fromSolr(solr().send(handler, limited))
        .thenApply(
            reply -> {
              timer.found(reply.total());
              return reply.content();
            });
  }

  @Override
  public CompletableFuture<Void> admit(FacetCost cost, SolrParameters parameters) {
    return fromSolr(
        shared
            .facetLimiter()
            .admit(
                index(),
                cost,
                statistics -> statistics.ofHits(parameters).asMap(),
                solr(),
                account));
  }

  @Override
  public CompletableFuture<Set<Facets.Bucket>> deletedValues(List<Facets.Bucket> empty) {
    return fromSolr(new DeletedValueFinder(solr(), options.tolerant(), account).among(empty));
  }

  @Override
  public CompletableFuture<Map<String, SelectedRow>> rowsOf(List<Hit> hits, Set<Column> columns) {
    return readRows(hits, columns, rowLevel)
        .thenApply(
            rows -> {
              for (Hit hit : hits) {
                if (!rows.containsKey(hit.id())) {
                  timer.missedRow();
                  shared.freshness().recheck(index().table(), hit.key());
                }
              }
              return rows;
            });
  }

  @Override
  public CompletableFuture<Map<String, SelectedRow>> lookUp(
      List<RowKey> keys, Set<Column> columns, ConsistencyLevel level) {
    return readRows(
        keys.stream()
            .distinct()
            .map(key -> new Hit(key.solrId(), key, Map.of(), Map.of()))
            .toList(),
        columns,
        level);
  }

  private CompletableFuture<Map<String, SelectedRow>> readRows(
      List<Hit> hits, Set<Column> columns, ConsistencyLevel level) {
    FetchQueries queries = FetchQueries.ofColumns(session, request.id(), level, warnings::addAll);
    SelectedRowReader reader =
        new SelectedRowReader(
            index().shape(),
            columns,
            queries,
            limits().keysPerRead(),
            account,
            this::checkDeadline);
    return timer.fetch(Futures.catching(() -> reader.read(hits)));
  }

  private void checkDeadline() {
    if (deadline.left().isNegative()) {
      throw new SearchException(
          SearchErrorCode.TIMED_OUT,
          "The search of %s timed out: its rows were not read within %s ms, the gateway's search.timeout. Ask for fewer, or raise that setting"
              .formatted(index().table(), limits().timeout().toMillis()));
    }
  }

  @Override
  public CompletableFuture<Void> charge(long bytes) {
    return account.charge(bytes);
  }

  @Override
  public boolean isPartial() {
    return solr != null && solr.hadPartialReply();
  }

  @Override
  public void warn(String warning) {
    warnings.add(warning);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private SolrSearcher solr() {
    return requireNonNull(solr, "A query must be authorized before it is sent");
  }

  private SolrSearcher searcher(SolrSearcher.Target target) {
    return new SolrSearcher(shared.solr(), request.id(), target, account, nowMillis, deadline);
  }

  private <T> CompletableFuture<T> fromSolr(CompletableFuture<T> step) {
    return onSessionThread(timer.solr(step));
  }

  private <T> CompletableFuture<T> onSessionThread(CompletableFuture<T> step) {
    return step.whenCompleteAsync((result, failure) -> {}, session.executor());
  }
}
