package dev.cqlgate.indexer.commit;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.types.TableId;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one commit at a time for each table. Requests that arrive meanwhile share the next commit,
 * since one that has begun may miss their writes. No method blocks, and waiting takes no thread.
 */
@ThreadSafe
public final class CommitCoalescer {
  /** One run of a commit. No method blocks. */
  public interface Attempt {
    /** Starts it. The future completes only once the attempt no longer uses a thread. */
    CompletableFuture<Void> start();

    /** Describes what it waits for, as a clause. */
    String describeWait();

    /** Makes it fail soon. It may be called before {@link #start}. */
    void abandon();
  }

  /**
   * One request for a commit.
   *
   * @param done fail or cancel it to give up; an attempt that nobody waits for is abandoned
   * @param describeWait gives the {@link Attempt#describeWait} of the table's latest attempt
   */
  public record PendingCommit(CompletableFuture<Void> done, Supplier<String> describeWait) {}

  /** The requests for one table. The coalescer's lock guards the fields that are not volatile. */
  private static final class TableRequests {
    Set<PendingCommit> served = new LinkedHashSet<>();
    Set<PendingCommit> queued = new LinkedHashSet<>();
    @Nullable Attempt attempt;
    volatile Supplier<String> describeWait = () -> "the gateway's journal is slow to open";
  }

  private final Function<TableId, Attempt> attempts;
  private final Executor executor;

  /** Has a table for as long as one of its commits runs. */
  @GuardedBy("this")
  private final Map<TableId, TableRequests> tables = new HashMap<>();

  /** The function runs on the executor, and may block or throw. */
  public CommitCoalescer(Function<TableId, Attempt> attempts, Executor executor) {
    this.attempts = attempts;
    this.executor = executor;
  }

  /** Requests a commit that begins after this call. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  public PendingCommit commit(TableId table) {
    TableRequests requests;
    PendingCommit request;
    boolean idle;
    synchronized (this) {
      idle = !tables.containsKey(table);
      requests = tables.computeIfAbsent(table, absent -> new TableRequests());
      request = new PendingCommit(new CompletableFuture<>(), () -> requests.describeWait.get());
      (idle ? requests.served : requests.queued).add(request);
    }
    request
        .done()
        .whenComplete((result, failure) -> withdraw(requests, request).ifPresent(Attempt::abandon));
    if (idle) {
      start(table, requests);
    }
    return request;
  }

  /** Returns the running attempt, if this was the last request that waited for it. */
  private synchronized Optional<Attempt> withdraw(TableRequests requests, PendingCommit request) {
    requests.queued.remove(request);
    return requests.served.remove(request) && requests.served.isEmpty()
        ? Optional.ofNullable(requests.attempt)
        : Optional.empty();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed to the requests.
  private void start(TableId table, TableRequests requests) {
    try {
      CompletableFuture.supplyAsync(() -> attempts.apply(table), executor)
          .thenCompose(attempt -> run(attempt, requests))
          .whenComplete((result, failure) -> finish(table, requests, failure));
    } catch (RejectedExecutionException closed) {
      finish(table, requests, Blocking.stopping());
    }
  }

  private CompletableFuture<Void> run(Attempt attempt, TableRequests requests) {
    boolean wanted;
    synchronized (this) {
      requests.attempt = attempt;
      requests.describeWait = attempt::describeWait;
      wanted = !requests.served.isEmpty();
    }
    if (!wanted) {
      attempt.abandon();
    }
    return attempt.start();
  }

  private void finish(TableId table, TableRequests requests, @Nullable Throwable failure) {
    Set<PendingCommit> served;
    boolean more;
    synchronized (this) {
      served = requests.served;
      requests.served = requests.queued;
      requests.queued = new LinkedHashSet<>();
      requests.attempt = null;
      more = !requests.served.isEmpty();
      if (!more) {
        tables.remove(table);
      }
    }
    if (more) {
      start(table, requests);
    }
    for (PendingCommit request : served) {
      if (failure == null) {
        request.done().complete(null);
      } else {
        request.done().completeExceptionally(Futures.unwrap(failure));
      }
    }
  }
}
