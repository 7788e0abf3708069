package dev.cqlgate.search;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.solr.SearchClient;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.json.SearchOptions;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.solr.common.params.MultiMapSolrParams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the requests of one search to Solr, within its time, and translates their failures. */
final class SolrSearcher {
  private static final Logger LOG = LoggerFactory.getLogger(SolrSearcher.class);

  /**
   * Java's class names, the addresses of shards, and the query as the gateway wrote it, which are
   * removed from Solr's messages.
   */
  private static final Pattern NOISE =
      Pattern.compile(
          "Error from server at \\S+: |\\b(?:org|java)\\.[\\w.$]+(?:Exception|Error): |Cannot parse '.*': ",
          Pattern.DOTALL);

  private static final String TIME_ALLOWED = "timeAllowed";

  /** Shards stop a little early, to leave time for their replies' way back. */
  private static final Duration SHARD_MARGIN = Duration.ofMillis(10);

  private final SearchClient client;
  private final RequestId id;
  private final SearchIndex index;
  private final Target target;
  private final SearchMemory.Account memory;
  private final long nowMillis;
  private final Deadline deadline;
  private volatile boolean partial;

  /**
   * What a searcher asks, and how.
   *
   * @param userFieldNames replaces the names of hidden fields in a message
   * @param forJoin whether it reads a join's partitions. Those are never partial, since a negated
   *     join would then match rows that it must not.
   */
  record Target(
      SearchIndex index,
      SearchOptions options,
      UnaryOperator<String> userFieldNames,
      boolean forJoin) {
    static Target of(SearchIndex index, TranslatedQuery query) {
      return new Target(index, query.options(), query::withUserFieldNames, false);
    }
  }

  /** The time that all requests of a search have together. */
  record Deadline(Clock clock, long startNanos, Duration timeout) {
    Duration left() {
      return timeout.minusNanos(clock.nanoTime() - startNanos);
    }
  }

  /**
   * Binds a search to its memory and its time.
   *
   * @param nowMillis the value of NOW on every page. It also picks the replicas, so that all pages
   *     get the same scores.
   */
  SolrSearcher(
      SearchClient client,
      RequestId id,
      Target target,
      SearchMemory.Account memory,
      long nowMillis,
      Deadline deadline) {
    this.client = client;
    this.id = id;
    this.index = target.index;
    this.target = target;
    this.memory = memory;
    this.nowMillis = nowMillis;
    this.deadline = deadline;
  }

  /** Whether any reply so far was partial. Even that of a lookup can cost the result a hit. */
  boolean hadPartialReply() {
    return partial;
  }

  CompletableFuture<SearchReply> send(Map<String, List<String>> request) {
    return send(SolrHandlers.SEARCH, request);
  }

  /** Waits for memory first, so that a large reply seldom blocks a connection while it does. */
  CompletableFuture<SearchReply> sendForHits(Map<String, List<String>> request, long hits) {
    return memory.reserve(0, hits * HitReader.HIT_BYTES).thenCompose(reserved -> send(request));
  }

  CompletableFuture<SearchReply> send(String handler, Map<String, List<String>> request) {
    Map<String, String[]> parameters = new LinkedHashMap<>();
    request.forEach((name, values) -> parameters.put(name, values.toArray(String[]::new)));
    parameters.putIfAbsent("NOW", new String[] {Long.toString(nowMillis)});
    parameters.put("shards.preference", new String[] {"replica.base:stable:hash:NOW"});
    Duration left = deadline.left();
    if (left.isNegative()) {
      return CompletableFuture.failedFuture(timedOut());
    }
    // Solr gets the deadline too, since it does not notice that a client has disconnected.
    Duration allowed =
        target.options.timeAllowed().filter(own -> own.compareTo(left) < 0).orElse(left);
    boolean ownLimit = allowed.compareTo(left) < 0;
    if (!ownLimit) {
      parameters.put(TIME_ALLOWED, new String[] {Long.toString(left.toMillis() + 1)});
    }
    LOG.trace("{} goes to Solr's {}", id, handler);
    return client
        .search(
            index.serving().collection(),
            handler,
            new MultiMapSolrParams(parameters),
            left,
            nowMillis,
            target.options.failover(),
            memory)
        .handle(
            (content, failure) -> {
              if (failure == null) {
                return whole(new SearchReply(content), ownLimit);
              }
              Throwable cause = Futures.unwrap(failure);
              if (ranOut(cause, left.minus(deadline.left()), allowed)) {
                return whole(SearchReply.emptyPartial(), ownLimit);
              }
              throw new CompletionException(explained(cause));
            });
  }

  /**
   * Solr breaks off its reply if the time runs out while it reads the hits' doc values. A
   * coordinator that can still decode such a reply fails on its last documents instead.
   */
  private static boolean ranOut(Throwable failure, Duration elapsed, Duration allowed) {
    boolean broken =
        (failure instanceof SolrUnavailableException outage
                && outage.reason() == SolrUnavailableException.Reason.BROKEN_REPLY)
            || (failure instanceof SolrRefusedException refusal && refusal.status() == 500);
    return broken && elapsed.plus(SHARD_MARGIN).compareTo(allowed) >= 0;
  }

  /** As on DSE, and unlike on Solr, a partial result is an error unless it was asked for. */
  private SearchReply whole(SearchReply reply, boolean ownLimit) {
    if (!reply.partial()) {
      return reply;
    }
    if (target.forJoin || !target.options.tolerant()) {
      throw !ownLimit
          ? timedOut()
          : new SearchException(
              SearchErrorCode.TOO_COSTLY,
              target.forJoin
                  ? "The search ran out of its timeAllowed in a {!join}, which is never partial. Allow more"
                  : "The search ran out of its timeAllowed. Allow more, or accept partial results with \"shards.tolerant\":true");
    }
    partial = true;
    return reply;
  }

  private Throwable explained(Throwable failure) {
    if (failure instanceof SolrRefusedException refusal) {
      String reason = NOISE.matcher(String.valueOf(refusal.getMessage())).replaceAll("");
      return new SearchException(
          SearchErrorCode.INVALID_QUERY,
          "Solr refused the search: "
              + target.userFieldNames.apply(reason.lines().findFirst().orElse("")));
    }
    if (!(failure instanceof SolrUnavailableException outage)) {
      return failure;
    }
    String message = "The search of " + index.table() + " failed. " + outage.getMessage();
    return switch (outage.reason()) {
      case TIMED_OUT -> timedOut();
      case OVERLOADED -> new SearchException(SearchErrorCode.BUSY, message);
      case UNREACHABLE, NOT_READY, BROKEN_REPLY, NOT_FOUND, LOGIN_REFUSED ->
          new SearchException(SearchErrorCode.SOLR_UNAVAILABLE, message);
    };
  }

  /** Reports overload instead if over a quarter of the time was spent waiting for memory. */
  private RuntimeException timedOut() {
    Duration timeout = deadline.timeout();
    return memory.waited().compareTo(timeout.dividedBy(4)) > 0
        ? SearchMemory.noRoom()
        : new SearchException(
            SearchErrorCode.TIMED_OUT,
            "The search of %s timed out: Solr did not answer within %s ms, the gateway's search.timeout. Ask for less, or raise that setting"
                .formatted(index.table(), timeout.toMillis()));
  }
}
