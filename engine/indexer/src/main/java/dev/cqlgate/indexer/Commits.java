package dev.cqlgate.indexer;

import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.WorkerPool;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one commit at a time for each table. Those who ask meanwhile share the next, since one that
 * has begun may miss their writes. Waiting takes no thread. Thread-safe.
 */
final class Commits {
  /** One commit on its way. It is asked again and again, by one thread at a time. */
  interface Attempt {
    /** May block. */
    boolean isDone();

    /** What is being waited for, as a clause. */
    String obstacle();

    void abandon();
  }

  /** The callers of one table. */
  private static final class Callers {
    List<CompletableFuture<Void>> served = new ArrayList<>();
    List<CompletableFuture<Void>> next = new ArrayList<>();
    volatile Supplier<String> obstacle = () -> "the gateway's journal is slow to open";
  }

  private final Function<TableId, Attempt> attempts;
  private final WorkerPool workers;
  private final Map<TableId, Callers> tables = new HashMap<>();

  /** Making an attempt may block, or throw. */
  Commits(Function<TableId, Attempt> attempts, WorkerPool workers) {
    this.attempts = attempts;
    this.workers = workers;
  }

  /** See {@link Indexing#commit}. */
  CompletableFuture<Void> commit(TableId table, Duration timeout) {
    CompletableFuture<Void> caller = new CompletableFuture<>();
    Callers callers = join(table, caller);
    return caller
        .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
        .exceptionally(
            failure -> {
              dropEnded(callers);
              if (failure instanceof TimeoutException) {
                throw new IndexingException(
                    "The search index on %s has not caught up within %s. Indexing goes on, so COMMIT again. Progress: %s"
                        .formatted(table, inWords(timeout), asSentence(callers.obstacle.get())));
              }
              throw explained(table, failure);
            });
  }

  private synchronized Callers join(TableId table, CompletableFuture<Void> caller) {
    boolean idle = !tables.containsKey(table);
    Callers callers = tables.computeIfAbsent(table, absent -> new Callers());
    callers.next.add(caller);
    if (idle) {
      beginNext(table, callers);
    }
    return callers;
  }

  private synchronized void dropEnded(Callers callers) {
    callers.served.removeIf(CompletableFuture::isDone);
    callers.next.removeIf(CompletableFuture::isDone);
  }

  private synchronized boolean isWanted(Callers callers) {
    return !callers.served.isEmpty();
  }

  /** Returns the callers of the commit that has ended. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed to the callers.
  private synchronized List<CompletableFuture<Void>> beginNext(TableId table, Callers callers) {
    List<CompletableFuture<Void>> ended = List.copyOf(callers.served);
    callers.served = callers.next;
    callers.next = new ArrayList<>();
    if (callers.served.isEmpty()) {
      tables.remove(table);
      return ended;
    }
    AtomicReference<@Nullable Attempt> begun = new AtomicReference<>();
    workers
        .until(() -> !isWanted(callers) || attempt(table, callers, begun).isDone())
        .whenComplete(
            (done, failure) -> {
              Optional.ofNullable(begun.get()).ifPresent(Attempt::abandon);
              beginNext(table, callers).forEach(caller -> end(caller, failure));
            });
    return ended;
  }

  private Attempt attempt(
      TableId table, Callers callers, AtomicReference<@Nullable Attempt> begun) {
    Attempt attempt = begun.get();
    if (attempt == null) {
      attempt = attempts.apply(table);
      begun.set(attempt);
      callers.obstacle = attempt::obstacle;
    }
    return attempt;
  }

  private static void end(CompletableFuture<Void> caller, @Nullable Throwable failure) {
    if (failure == null) {
      caller.complete(null);
    } else {
      caller.completeExceptionally(failure);
    }
  }

  private static RuntimeException explained(TableId table, Throwable failure) {
    if (failure instanceof SolrRefusedException || failure instanceof CancellationException) {
      String reason =
          failure instanceof CancellationException
              ? failure.getMessage()
              : RetryingTask.describe(failure);
      return new IndexingException("Cannot commit the search index on " + table + ". " + reason);
    }
    return new CompletionException(failure);
  }

  private static String inWords(Duration time) {
    return time.toMillisPart() == 0 ? time.toSeconds() + " s" : time.toMillis() + " ms";
  }

  private static String asSentence(String clause) {
    return clause.endsWith(".") ? clause : clause + ".";
  }
}
