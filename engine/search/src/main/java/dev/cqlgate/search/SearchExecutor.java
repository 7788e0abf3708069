package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Wires up the readers for an admitted search, runs them, and adds the warnings to their result.
 */
@ThreadSafe
final class SearchExecutor {
  private static final String PARTIAL =
      "These are partial results: a shard of the search index did not answer, or timeAllowed ran out";

  private static final String NOT_CAUGHT_UP =
      "A search by Spark or DSBulk waits until the index has every write, unless it says \"commit\":false. ";

  private final SearchResources shared;
  private final SearchLimits limits;
  private final Clock clock;
  private final SearchLimiter limiter;
  private final Prefetcher prefetcher;
  private final JoinCache joinCache;

  SearchExecutor(SearchResources shared, SearchLimiter limiter, MeterRegistry registry) {
    this.shared = shared;
    this.limits = shared.limits();
    this.clock = shared.clock();
    this.limiter = limiter;
    this.prefetcher = new Prefetcher(shared.memory(), registry);
    this.joinCache = new JoinCache(shared.memory());
  }

  Execution newExecution(
      UserSession session,
      SearchRequest request,
      BoundSearch search,
      SearchMetrics.SearchTimer timer,
      SearchMemory.Account account) {
    return new Execution(session, request, search, timer, account);
  }

  /** One request. Its steps run one after another, though on several threads. */
  final class Execution {
    private final UserSession session;
    private final SearchRequest request;
    private final TableId table;
    private final SearchMetrics.SearchTimer timer;
    private final SearchMemory.Account account;
    private final FetchQueries queries;
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Replaced once, when its joins have been read. */
    private BoundSearch search;

    private Execution(
        UserSession session,
        SearchRequest request,
        BoundSearch search,
        SearchMetrics.SearchTimer timer,
        SearchMemory.Account account) {
      this.session = session;
      this.request = request;
      this.search = search;
      this.table = search.index().table();
      this.timer = timer;
      this.account = account;
      this.queries = new FetchQueries(session, request, search.values(), warnings::addAll);
    }

    CompletableFuture<SearchResult> run() {
      return commitIfAsked()
          .thenCompose(
              committed -> {
                // Before Solr is asked, since a build that ends meanwhile would leave no warning.
                warnings.addAll(shared.warningsOf(search.indexes()));
                return search.solr().returnsRows() ? page() : summary();
              })
          .thenApply(this::result);
    }

    CompletableFuture<SearchResult> explain() {
      return search
          .columns()
          .ask(queries)
          .thenApply(
              validated -> {
                SolrSearch solr = search.solr();
                Map<String, List<String>> first =
                    solr.returnsRows()
                        ? pager(start(), true).firstRequest()
                        : solr.summaryRequest();
                return ExplainRows.of(search, first, request.consistency(), account::close);
              });
    }

    private CompletableFuture<Void> commitIfAsked() {
      Optional<Boolean> asked = search.solr().options().commit();
      if (!asked.orElseGet(this::commitsUnasked) || request.pagingState() != null) {
        return CompletableFuture.allOf();
      }
      String explanation = asked.isPresent() ? "The search's \"commit\" failed. " : NOT_CAUGHT_UP;
      return timer.solr(shared.commit(search.indexes(), limits.timeout(), explanation));
    }

    /**
     * A bulk reader must get the rows that it has just written. A commit would also wait for a
     * rebuild that it does not need, though, and a tolerant search accepts a part.
     */
    private boolean commitsUnasked() {
      return request.client().readsInBulk()
          && search.indexes().stream().noneMatch(SearchIndex::isCompleteAndRebuilding)
          && !search.solr().options().tolerant();
    }

    private CompletableFuture<ResultPage> summary() {
      if (request.pagingState() != null) {
        throw PagingState.foreign();
      }
      long now = clock.millis();
      return search.joins().isEmpty()
          ? readSummary(now)
          : join(now, Optional.empty()).thenCompose(results -> readSummary(now));
    }

    private CompletableFuture<ResultPage> readSummary(long nowMillis) {
      return new SummaryReader(
              search,
              searcher(account, nowMillis, timer.startNanos()),
              shared.facetLimiter(),
              account,
              timer)
          .read();
    }

    private CompletableFuture<ResultPage> page() {
      PagingState start = start();
      if (search.joins().isEmpty()) {
        return readPage(start).thenApply(page -> prefetchAfter(start, page));
      }
      return join(start.now(), joinCache.take(start))
          .thenCompose(results -> readPage(start).thenApply(page -> keepJoinsAfter(page, results)));
    }

    /** Completes the search with the results of its joins, which are read unless they were kept. */
    private CompletableFuture<JoinResults> join(long nowMillis, Optional<JoinResults> kept) {
      JoinReader reader =
          new JoinReader(
              search.index(),
              search.solr(),
              search.joins(),
              target -> searcher(target, account, nowMillis, timer.startNanos()),
              account,
              shared.memory().searchLimit());
      return kept.map(
              results ->
                  account
                      .charge(PartitionReader.COPIES * results.length())
                      .thenApply(charged -> results))
          .orElseGet(() -> timer.solr(reader.read()))
          .thenApplyAsync(
              results -> {
                search = search.with(results);
                return results;
              },
              session.executor());
    }

    private ResultPage keepJoinsAfter(ResultPage page, JoinResults results) {
      PagingState next = page.next();
      if (next != null) {
        joinCache.offer(next, results, account);
      }
      return page;
    }

    private CompletableFuture<ResultPage> readPage(PagingState start) {
      return pager(start, true)
          .fill(() -> prefetcher.take(start, account))
          .thenCompose(
              page ->
                  page.isPresent()
                      ? completedFuture(page)
                      : pager(start, false).fill(() -> completedFuture(Optional.empty())))
          .thenApply(Optional::orElseThrow);
    }

    private PagingState start() {
      ByteBuffer state = request.pagingState();
      return state == null
          ? PagingState.first(search.fingerprint(), clock.millis(), search.solr().limit())
          : PagingState.decode(state, search.fingerprint());
    }

    private SearchPager pager(PagingState start, boolean mayBeSingleBatch) {
      SolrSearch solr = search.solr();
      PageBuffer buffer = new PageBuffer(limits, limiter, request.pageSize(), start.rowBytes());
      HitReader reader = new HitReader(solr, searcher(account, start.now(), timer.startNanos()));
      boolean singleBatch =
          mayBeSingleBatch && start.isFirst() && HitCursor.fitsOneBatch(solr, buffer);
      return new SearchPager(
          start,
          new HitCursor(solr, reader, start, singleBatch, timer, session.executor()),
          new RowReader(search, queries, limits.keysPerRead(), account, timer),
          buffer,
          account,
          this::shouldEndEarly,
          this::onMissingRow);
    }

    /** A short page is better than a timeout, or than holding memory that others wait for. */
    private boolean shouldEndEarly() {
      return clock.nanoTime() - timer.startNanos() > limits.timeout().toNanos() / 2
          || (account.used() > SearchMemory.SMALL_BYTES && shared.memory().isContended());
    }

    private void onMissingRow(Hit hit) {
      timer.missedRow();
      shared.freshness().recheck(table, hit.key());
    }

    /** Starts on the next page's hits. A client that came back once is likely to do so again. */
    private ResultPage prefetchAfter(PagingState start, ResultPage page) {
      PagingState next = page.next();
      if (next != null && !start.isFirst() && !search.solr().hitsCarryText()) {
        int size =
            (int) Math.min(Math.min(next.remaining(), page.rows().size()), HitCursor.MAX_BATCH);
        prefetcher.offer(
            next,
            size,
            own ->
                new HitReader(search.solr(), searcher(own, next.now(), clock.nanoTime()))
                    .read(next.position(), size, false));
      }
      return page;
    }

    private SolrSearcher searcher(SearchMemory.Account charged, long nowMillis, long startNanos) {
      return searcher(
          SolrSearcher.Target.of(search.index(), search.solr()), charged, nowMillis, startNanos);
    }

    private SolrSearcher searcher(
        SolrSearcher.Target target, SearchMemory.Account charged, long nowMillis, long startNanos) {
      return new SolrSearcher(
          shared.solr(),
          request.id(),
          target,
          charged,
          nowMillis,
          new SolrSearcher.Deadline(clock, startNanos, limits.timeout()));
    }

    private SearchResult result(ResultPage page) {
      if (page.partial()) {
        warnings.add(PARTIAL);
      }
      search.solr().limitWarning(page.total()).ifPresent(warnings::add);
      PagingState next = page.next();
      return new SearchResult(
          page.columns(),
          page.rows(),
          next == null ? null : next.encode(),
          OptionalLong.of(page.total()),
          List.copyOf(warnings),
          queries.tracingId(),
          account::close);
    }
  }
}
