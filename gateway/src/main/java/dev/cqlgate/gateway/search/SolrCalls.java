package dev.cqlgate.gateway.search;

import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.indexer.catalog.SearchIndex;
import dev.cqlgate.indexer.solr.SolrRefusedException;
import dev.cqlgate.indexer.solr.SolrUnavailableException;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.translator.SolrSearch;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import org.apache.solr.common.params.MultiMapSolrParams;

/** Sends the requests of one search to Solr, within its time, and words their failures. */
final class SolrCalls {
  /**
   * Java's class names, the addresses of shards, and the query as the gateway wrote it, which say
   * nothing about the mistake.
   */
  private static final Pattern NOISE =
      Pattern.compile(
          "Error from server at \\S+: |\\b(?:org|java)\\.[\\w.$]+(?:Exception|Error): |Cannot parse '.*': ",
          Pattern.DOTALL);

  private static final String TIME_ALLOWED = "timeAllowed";

  private final SearchContext context;
  private final SearchIndex index;
  private final SolrSearch search;
  private final SearchMemory.Account memory;
  private final long now;
  private final long startNanos;

  /**
   * Starts the timeout at the given time.
   *
   * @param now what NOW means on every page; it also picks the replicas, whose scores differ a
   *     little
   */
  SolrCalls(
      SearchContext context,
      SearchIndex index,
      SolrSearch search,
      SearchMemory.Account memory,
      long now,
      long startNanos) {
    this.memory = memory;
    this.context = context;
    this.index = index;
    this.search = search;
    this.now = now;
    this.startNanos = startNanos;
  }

  CompletableFuture<SolrAnswer> send(Map<String, List<String>> request) {
    return send(SolrHandlers.SEARCH, request);
  }

  /** Waits for memory first, so that a large reply seldom blocks a connection while it does. */
  CompletableFuture<SolrAnswer> sendForHits(Map<String, List<String>> request, long hits) {
    return memory.reserve(0, hits * HitReader.HIT_BYTES).thenCompose(reserved -> send(request));
  }

  CompletableFuture<SolrAnswer> send(String handler, Map<String, List<String>> request) {
    Map<String, String[]> parameters = new LinkedHashMap<>();
    request.forEach((name, values) -> parameters.put(name, values.toArray(String[]::new)));
    parameters.put("NOW", new String[] {Long.toString(now)});
    parameters.put("shards.preference", new String[] {"replica.base:stable:hash:NOW"});
    Duration left = context.settings().timeout().minusNanos(System.nanoTime() - startNanos);
    if (left.isNegative()) {
      return CompletableFuture.failedFuture(timedOut());
    }
    // Solr does not notice that a client has hung up, so it is told when the gateway will.
    boolean ownLimit =
        search.options().timeAllowed().filter(allowed -> allowed.compareTo(left) < 0).isPresent();
    if (!ownLimit) {
      parameters.put(TIME_ALLOWED, new String[] {Long.toString(left.toMillis() + 1)});
    }
    return context
        .solr()
        .search(
            index.serving().collection(),
            handler,
            new MultiMapSolrParams(parameters),
            left,
            now,
            search.options().failover(),
            memory)
        .handle(
            (content, failure) -> {
              if (failure != null) {
                throw new CompletionException(explained(CqlError.unwrap(failure)));
              }
              return whole(new SolrAnswer(content), ownLimit);
            });
  }

  /** As on DSE, and unlike on Solr, a partial result is an error unless it was asked for. */
  private SolrAnswer whole(SolrAnswer answer, boolean ownLimit) {
    if (answer.partial() && !search.options().tolerant()) {
      throw !ownLimit
          ? timedOut()
          : CqlError.invalid(
              "The search ran out of its timeAllowed. Allow more, or accept partial results with \"shards.tolerant\":true");
    }
    return answer;
  }

  private Throwable explained(Throwable failure) {
    if (failure instanceof SolrRefusedException refusal) {
      String reason = NOISE.matcher(String.valueOf(refusal.getMessage())).replaceAll("");
      return CqlError.invalid(
          "Solr refused the search: " + search.inUsersTerms(reason.lines().findFirst().orElse("")));
    }
    if (!(failure instanceof SolrUnavailableException outage)) {
      return failure;
    }
    String message = "The search of " + index.table() + " failed. " + outage.getMessage();
    return switch (outage.reason()) {
      case TIMED_OUT -> timedOut();
      case OVERLOADED -> CqlError.overloaded(message);
      case UNREACHABLE, NOT_READY, NOT_FOUND, LOGIN_REFUSED -> CqlError.server(message);
    };
  }

  /** Blames the other searches where a good part of the time went on waiting for their memory. */
  private RuntimeException timedOut() {
    Duration timeout = context.settings().timeout();
    return memory.waited().compareTo(timeout.dividedBy(4)) > 0
        ? SearchMemory.noRoom()
        : new SearchTimeoutException(
            "The search of %s timed out: Solr did not answer within %s ms, the gateway's search.timeout. Ask for less, or raise that setting"
                .formatted(index.table(), timeout.toMillis()));
  }
}
