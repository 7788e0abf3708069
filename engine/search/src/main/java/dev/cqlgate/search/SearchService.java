package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.solr.SearchClient;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs searches for every port. It admits a request, checks its user's permissions and binds its
 * values. {@link SearchExecutor} does the rest.
 *
 * <p>No method blocks. Futures complete on the session's thread. They fail with a {@link
 * SearchException}, or with another {@link RequestException} from Cassandra or from a bad term.
 */
@ThreadSafe
public final class SearchService {
  /** The heap that a request takes on arrival, as bytes and as text, for each byte of it. */
  private static final int ARRIVAL_COPIES = 3;

  /** The same with its parsed form, its translation and the encoded request to Solr. */
  private static final int REQUEST_COPIES = 16;

  private static final int OPERAND_BYTES = 300;

  /** Smaller requests may wait uncounted, since the limit on searches bounds their number. */
  private static final int UNCOUNTED_BYTES = 12 << 10;

  private final Permissions permissions;
  private final Duration timeout;
  private final SearchMemory memory;
  private final SearchLimiter limiter;
  private final SearchMetrics metrics;
  private final SearchResources shared;
  private final SearchExecutor executor;

  public SearchService(
      SearchClient solr,
      IndexCatalog catalog,
      IndexFreshness freshness,
      Permissions permissions,
      SearchLimits limits,
      Clock clock,
      MeterRegistry registry) {
    this.permissions = permissions;
    this.timeout = limits.timeout();
    this.memory = SearchMemory.ofHeap(limits.heapBytes(), clock);
    this.limiter = new SearchLimiter(limits.inFlight(), memory, registry);
    this.metrics = new SearchMetrics(limits.slowThreshold(), clock, registry);
    FacetLimiter facets = new FacetLimiter(timeout, memory.searchLimit(), clock);
    this.shared =
        new SearchResources(solr, catalog, freshness, permissions, limits, memory, facets, clock);
    this.executor = new SearchExecutor(shared, limiter, registry);
  }

  /** Whether a search issued this paging state. */
  public static boolean ownsPagingState(@Nullable ByteBuffer state) {
    return state != null && PagingState.hasSignature(state);
  }

  /** Whether a search is waiting for memory. */
  public boolean isContended() {
    return memory.isContended();
  }

  /**
   * Opens an account, which must be closed, for a request that is no search.
   *
   * @param wait how long from now it may wait for room
   */
  public RequestMemory openAccount(UserSession session, Duration wait) {
    return memory.open(wait, session.executor());
  }

  public CompletableFuture<SearchResult> search(UserSession session, SearchRequest request) {
    return run(session, request, SearchExecutor.Execution::run);
  }

  /**
   * Returns the steps that {@link #search} would take, as {@link ExplainRows}. Solr is not asked.
   */
  public CompletableFuture<SearchResult> explain(UserSession session, SearchRequest request) {
    return run(session, request, SearchExecutor.Execution::explain);
  }

  /**
   * Runs a search whose requests to Solr and reads of rows are the caller's own. The task starts on
   * the session's thread, once the search is admitted and its user is known to have SELECT.
   */
  public <T> CompletableFuture<ScopedResult<T>> inScope(
      UserSession session,
      ScopedRequest request,
      Function<SearchScope, CompletableFuture<T>> task) {
    SearchIndex index = request.index();
    SearchMetrics.SearchTimer timer = metrics.start(request.id(), index.table(), request.text());
    SearchMemory.Account account = memory.open(timeout, session.executor());
    return limiter
        .admit(
            session,
            () ->
                chargeRequest(request.length(), 0, account)
                    .thenCompose(charged -> permissions.requireSelect(session, index.shape()))
                    .thenComposeAsync(
                        allowed ->
                            task.apply(new ScopedSearch(shared, session, request, timer, account)),
                        session.executor()))
        .handle(
            (value, failure) -> {
              if (failure != null) {
                throw failed(failure, timer, account);
              }
              timer.succeeded();
              return new ScopedResult<>(value, account::shrinkTo, account::close);
            });
  }

  private CompletableFuture<SearchResult> run(
      UserSession session,
      SearchRequest request,
      Function<SearchExecutor.Execution, CompletableFuture<SearchResult>> action) {
    ConsistencyLevel level = request.consistency();
    if (!level.equals(ConsistencyLevel.ONE) && !level.equals(ConsistencyLevel.LOCAL_ONE)) {
      return failedFuture(
          new SearchException(
              SearchErrorCode.INVALID_QUERY,
              "A search cannot run at consistency level "
                  + level.name()
                  + ". Use ONE or LOCAL_ONE"));
    }
    PreparedSearch search = request.search();
    SearchMetrics.SearchTimer timer = metrics.start(request.id(), search.table(), search.text());
    SearchMemory.Account account = memory.open(timeout, session.executor());
    return limiter
        .admit(
            session,
            () ->
                chargeRequest(
                        search.text().length() + request.values().length(),
                        search.operandCount(),
                        account)
                    .thenCompose(
                        charged -> permissions.requireSelect(session, search.index().shape()))
                    .thenCompose(
                        allowed -> search.bind(session, request.values(), request.client()))
                    .thenCompose(
                        bound -> {
                          timer.translated(bound.solr());
                          return new SearchAuthorizer(
                                  permissions,
                                  session,
                                  bound.index(),
                                  bound.solr(),
                                  shared.catalog().snapshot())
                              .authorize()
                              .thenApply(bound::withJoins)
                              .thenCompose(
                                  allowed ->
                                      action.apply(
                                          executor.newExecution(
                                              session, request, allowed, timer, account)));
                        }))
        .handleAsync(
            (result, failure) -> {
              if (failure != null) {
                throw failed(failure, timer, account);
              }
              timer.succeeded(result.rows().size(), result.total().orElse(0));
              return result;
            },
            session.executor());
  }

  private static CompletionException failed(
      Throwable failure, SearchMetrics.SearchTimer timer, SearchMemory.Account account) {
    Throwable error = SearchException.typed(failure);
    account.close();
    timer.failed(error);
    return new CompletionException(error);
  }

  /**
   * A large request is in the heap already, so that part is charged before it may wait for more.
   */
  private CompletableFuture<Void> chargeRequest(
      long length, int operands, SearchMemory.Account account) {
    long arrived = ARRIVAL_COPIES * length + (long) OPERAND_BYTES * operands;
    long rest = (REQUEST_COPIES - ARRIVAL_COPIES) * length;
    if (arrived + rest > memory.searchLimit()) {
      throw memory.tooLarge();
    }
    if (arrived < UNCOUNTED_BYTES) {
      return account.charge(arrived + rest);
    }
    if (!account.tryCharge(arrived)) {
      throw SearchMemory.noRoom();
    }
    return account.charge(rest);
  }
}
