package dev.cqlgate.gateway.search;

import com.datastax.oss.protocol.internal.response.result.Rows;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.gateway.protocol.QueryOptions;
import dev.cqlgate.gateway.protocol.Reply;
import dev.cqlgate.gateway.statement.Caller;
import dev.cqlgate.indexer.catalog.SearchIndex;
import dev.cqlgate.translator.SolrSearch;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One request for a page, a count or facets: its way to Solr and to Cassandra, and what its reply
 * must carry beside the rows. Its steps follow one another, though on several threads.
 */
final class Execution {
  private static final String TOTAL = "DSESearch.numFound";
  private static final String PARTIAL =
      "These are partial results: a shard of the search index did not answer, or timeAllowed ran out";

  private static final String PRESENT_ONLY =
      "This search ran at the present time, not at its now_in_seconds: a read at another time can make Cassandra's read repair delete cells that have a TTL";

  private final SearchContext context;
  private final SearchIndex index;
  private final SolrSearch search;
  private final Caller caller;
  private final QueryOptions options;
  private final Arguments.Values values;
  private final SearchMonitor.Watch watch;
  private final SearchMemory.Account memory;
  private final Set<String> warnings = new LinkedHashSet<>();
  private boolean traceWanted;
  private @Nullable UUID tracingId;

  Execution(
      SearchContext context,
      SearchIndex index,
      SolrSearch search,
      Caller caller,
      QueryOptions options,
      Arguments.Values values,
      SearchMonitor.Watch watch,
      SearchMemory.Account memory) {
    this.memory = memory;
    this.context = context;
    this.index = index;
    this.search = search;
    this.caller = caller;
    this.options = options;
    this.values = values;
    this.watch = watch;
    this.traceWanted = options.extras().traced();
  }

  SearchContext context() {
    return context;
  }

  SearchIndex index() {
    return index;
  }

  SolrSearch search() {
    return search;
  }

  Caller caller() {
    return caller;
  }

  QueryOptions options() {
    return options;
  }

  SearchMonitor.Watch watch() {
    return watch;
  }

  SearchMemory.Account memory() {
    return memory;
  }

  long fingerprint() {
    return values.fingerprint(search.order());
  }

  /** Commits where the query asks for it, and notes the state of the index before Solr is asked. */
  CompletableFuture<Void> begin() {
    boolean commit = search.options().commit() && options.pagingState() == null;
    CompletableFuture<Void> committed = commit ? watch.solr(commit()) : CompletableFuture.allOf();
    return committed.thenRun(
        () -> {
          context.indexing().searchWarning(index.table()).ifPresent(warnings::add);
          index.reindexNotice().ifPresent(warnings::add);
          if (options.extras().nowInSeconds() != null) {
            warnings.add(PRESENT_ONLY);
          }
        });
  }

  /**
   * The way to Solr, for the time that this request has left.
   *
   * @param now when the search's first page was asked for, in epoch milliseconds
   */
  SolrCalls solr(long now) {
    return new SolrCalls(context, index, search, memory, now, watch.startNanos());
  }

  /** Whether it is better to send a short page than to risk the timeout. */
  boolean isLate() {
    return System.nanoTime() - watch.startNanos() > context.settings().timeout().toNanos() / 2;
  }

  /**
   * Runs a statement of the fetch plan as the caller. The first one is traced, if any is.
   *
   * @param fits says whether there is room for an answer of this length
   */
  CompletableFuture<Rows> read(String cql, List<ByteBuffer> key, IntPredicate fits) {
    QueryOptions.Extras extras = new QueryOptions.Extras(traceWanted, null, null, null, null, null);
    traceWanted = false;
    return caller
        .execute(
            cql,
            QueryOptions.at(options.consistency(), values.forFetch(key)).withExtras(extras),
            fits)
        .thenApply(
            reply -> {
              warnings.addAll(reply.warnings());
              tracingId = tracingId == null ? reply.tracingId() : tracingId;
              return reply.rows();
            });
  }

  /** Completes a reply with the warnings, and with the number of hits. */
  Reply finish(Reply rows, long total, boolean partial) {
    if (partial) {
      warnings.add(PARTIAL);
    }
    watch.found(total);
    ByteBuffer count = ByteBuffer.allocate(Long.BYTES).putLong(0, total);
    return new Reply(rows.result(), List.copyOf(warnings), Map.of(TOTAL, count), tracingId);
  }

  private CompletableFuture<Void> commit() {
    return context
        .indexing()
        .commit(index.table(), context.settings().timeout())
        .exceptionally(
            failure -> {
              throw new SearchTimeoutException(
                  "The search's \"commit\" failed. " + CqlError.unwrap(failure).getMessage());
            });
  }
}
