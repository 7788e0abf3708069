package dev.cqlgate.search;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.RequestId;
import dev.cqlgate.translator.TranslatedQuery;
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
@ThreadSafe
final class SearchMetrics {
  private static final Logger LOG = LoggerFactory.getLogger("dev.cqlgate.SlowSearch");
  private static final Logger TRACE = LoggerFactory.getLogger(SearchService.class);
  private static final int MAX_TEXT = 500;

  /** Bounds the log, since a slow Solr makes every search slow. */
  private static final int LINES_PER_SECOND = 20;

  private final Clock clock;
  private final long slowNanos;
  private final Timer solrTime;
  private final Timer fetchTime;
  private final Counter slow;
  private final Counter missedRows;
  private final Map<ErrorKind, Counter> failures = new HashMap<>();

  @GuardedBy("this")
  private long loggedSecond;

  @GuardedBy("this")
  private int loggedLines;

  SearchMetrics(Duration slowThreshold, Clock clock, MeterRegistry registry) {
    this.clock = clock;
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
            ErrorKind.INVALID,
            "invalid",
            ErrorKind.UNAUTHORIZED,
            "unauthorized",
            ErrorKind.OVERLOADED,
            "overloaded",
            ErrorKind.UNAVAILABLE,
            "unavailable")
        .forEach(
            (kind, reason) ->
                failures.put(
                    kind,
                    Counter.builder("cqlgate.search.failures")
                        .description("Searches that failed")
                        .tag("reason", reason)
                        .register(registry)));
  }

  /** Starts the clock of one request. */
  SearchTimer start(RequestId id, TableId table, String statement) {
    TRACE.trace("{} searches {}", id, table);
    return new SearchTimer(id, table, statement);
  }

  private synchronized boolean mayLog() {
    long second = TimeUnit.NANOSECONDS.toSeconds(clock.nanoTime());
    loggedLines = second == loggedSecond ? loggedLines + 1 : 1;
    loggedSecond = second;
    return loggedLines <= LINES_PER_SECOND;
  }

  /** Removes line breaks, so that a user's text cannot forge a log line. */
  private static String oneLine(String text) {
    String start = text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) + "..." : text;
    return start.replaceAll("[\\p{Cntrl}\\s]+", " ");
  }

  /** Times one request, whose steps come one after another. */
  final class SearchTimer {
    private final RequestId id;
    private final TableId table;
    private final String statement;
    private final long startNanos = clock.nanoTime();
    private @Nullable TranslatedQuery search;
    private long solrNanos;
    private long fetchNanos;
    private long total;

    private SearchTimer(RequestId id, TableId table, String statement) {
      this.id = id;
      this.table = table;
      this.statement = statement;
    }

    long startNanos() {
      return startNanos;
    }

    void translated(TranslatedQuery translation) {
      search = translation;
    }

    <T> CompletableFuture<T> solr(CompletableFuture<T> step) {
      long start = clock.nanoTime();
      return step.whenComplete((result, failure) -> solrNanos += clock.nanoTime() - start);
    }

    <T> CompletableFuture<T> fetch(CompletableFuture<T> step) {
      long start = clock.nanoTime();
      return step.whenComplete((result, failure) -> fetchNanos += clock.nanoTime() - start);
    }

    void missedRow() {
      missedRows.increment();
    }

    /** Notes the hits of one request to Solr. The log shows the most that any had. */
    void found(long hits) {
      total = Math.max(total, hits);
    }

    void succeeded(int rows, long hits) {
      found(hits);
      if (TRACE.isTraceEnabled()) {
        TRACE.trace("{} returns {} rows of {} hits", id, rows, hits);
      }
      succeeded();
    }

    void succeeded() {
      end(null);
    }

    /** Timeouts, Cassandra's too, count as unavailable. */
    void failed(Throwable failure) {
      ErrorKind kind =
          failure instanceof RequestException error && failures.containsKey(error.kind())
              ? error.kind()
              : ErrorKind.UNAVAILABLE;
      TRACE.trace("{} failed as {}", id, kind);
      Objects.requireNonNull(failures.get(kind)).increment();
      end(failure);
    }

    private void end(@Nullable Throwable failure) {
      if (solrNanos > 0) {
        solrTime.record(solrNanos, TimeUnit.NANOSECONDS);
      }
      if (fetchNanos > 0) {
        fetchTime.record(fetchNanos, TimeUnit.NANOSECONDS);
      }
      long nanos = clock.nanoTime() - startNanos;
      if (nanos > slowNanos && search != null) {
        slow.increment();
        if (mayLog()) {
          log(search, nanos, failure == null ? total + " hits" : "failed");
        }
      }
    }

    private void log(TranslatedQuery slowSearch, long nanos, String outcome) {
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
