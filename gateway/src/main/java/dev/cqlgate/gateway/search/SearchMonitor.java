package dev.cqlgate.gateway.search;

import com.datastax.oss.protocol.internal.ProtocolConstants.ErrorCode;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The meters of searches, and the log of slow ones. */
final class SearchMonitor {
  private static final Logger LOG = LoggerFactory.getLogger("dev.cqlgate.SlowSearch");
  private static final int LONGEST_TEXT = 500;

  /** When Solr is slow, every search is. */
  private static final int LINES_PER_SECOND = 20;

  private final long slowNanos;
  private final Timer solrTime;
  private final Timer fetchTime;
  private final Counter slow;
  private final Counter missedRows;
  private final Map<Integer, Counter> failures = new HashMap<>();
  private long loggedSecond;
  private int loggedLines;

  SearchMonitor(Duration slowThreshold, MeterRegistry registry) {
    slowNanos = slowThreshold.toNanos();
    solrTime =
        Timer.builder("cqlgate.search.solr")
            .description("Time that a search waited for Solr")
            .register(registry);
    fetchTime =
        Timer.builder("cqlgate.search.fetch")
            .description("Time that a search waited for its rows from Cassandra")
            .register(registry);
    slow =
        Counter.builder("cqlgate.search.slow")
            .description("Searches that took longer than search.slow_threshold")
            .register(registry);
    missedRows =
        Counter.builder("cqlgate.search.missing.rows")
            .description("Hits whose row was gone, and which were passed over")
            .register(registry);
    Map.of(
            ErrorCode.INVALID,
            "invalid",
            ErrorCode.UNAUTHORIZED,
            "unauthorized",
            ErrorCode.OVERLOADED,
            "overloaded",
            ErrorCode.SERVER_ERROR,
            "unavailable")
        .forEach(
            (code, reason) ->
                failures.put(
                    code,
                    Counter.builder("cqlgate.search.failures")
                        .description("Searches that failed")
                        .tag("reason", reason)
                        .register(registry)));
  }

  /** Starts the clock of one request. */
  Watch watch(TableId table, String statement) {
    return new Watch(table, statement);
  }

  private synchronized boolean mayLog() {
    long second = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime());
    loggedLines = second == loggedSecond ? loggedLines + 1 : 1;
    loggedSecond = second;
    return loggedLines <= LINES_PER_SECOND;
  }

  /** A user's text cannot start a line of its own in the log. */
  private static String oneLine(String text) {
    String start = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    return start.replaceAll("[\\p{Cntrl}\\s]+", " ");
  }

  /** Follows one request, whose steps come one after another. */
  final class Watch {
    private final TableId table;
    private final String statement;
    private final long startNanos = System.nanoTime();
    private @Nullable SolrSearch search;
    private long solrNanos;
    private long fetchNanos;
    private long total;

    private Watch(TableId table, String statement) {
      this.table = table;
      this.statement = statement;
    }

    long startNanos() {
      return startNanos;
    }

    void translated(SolrSearch translation) {
      search = translation;
    }

    <T> CompletableFuture<T> solr(CompletableFuture<T> step) {
      long start = System.nanoTime();
      return step.whenComplete((result, failure) -> solrNanos += System.nanoTime() - start);
    }

    <T> CompletableFuture<T> fetch(CompletableFuture<T> step) {
      long start = System.nanoTime();
      return step.whenComplete((result, failure) -> fetchNanos += System.nanoTime() - start);
    }

    void missedRow() {
      missedRows.increment();
    }

    void found(long hits) {
      total = hits;
    }

    void succeeded() {
      end(null);
    }

    /** Timeouts, Cassandra's too, count as unavailable. */
    void failed(Throwable failure) {
      int code =
          failure instanceof CqlError error && failures.containsKey(error.code())
              ? error.code()
              : failure instanceof InvalidSearchException
                  ? ErrorCode.INVALID
                  : ErrorCode.SERVER_ERROR;
      Objects.requireNonNull(failures.get(code)).increment();
      end(failure);
    }

    private void end(@Nullable Throwable failure) {
      if (solrNanos > 0) {
        solrTime.record(solrNanos, TimeUnit.NANOSECONDS);
      }
      if (fetchNanos > 0) {
        fetchTime.record(fetchNanos, TimeUnit.NANOSECONDS);
      }
      long nanos = System.nanoTime() - startNanos;
      if (nanos > slowNanos && search != null) {
        slow.increment();
        if (mayLog()) {
          log(search, nanos, failure == null ? total + " hits" : "failed");
        }
      }
    }

    private void log(SolrSearch slowSearch, long nanos, String outcome) {
      LOG.warn(
          "Slow search{} of {}: {} ms (Solr {} ms, fetch {} ms), {}, q={} in {}",
          slowSearch.options().name().map(name -> " '" + oneLine(name) + "'").orElse(""),
          table,
          TimeUnit.NANOSECONDS.toMillis(nanos),
          TimeUnit.NANOSECONDS.toMillis(solrNanos),
          TimeUnit.NANOSECONDS.toMillis(fetchNanos),
          outcome,
          oneLine(slowSearch.query()),
          oneLine(statement));
    }
  }
}
