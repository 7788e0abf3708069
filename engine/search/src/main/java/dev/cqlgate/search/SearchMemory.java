package dev.cqlgate.search;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solr.ReplyMemory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The heap that all searches share. Each has an account, which grows as the search learns what it
 * needs, and waits where there is no room.
 *
 * <p>The largest account does not count against the shared limit, and may always grow up to the
 * limit of one search. Otherwise searches that wait while they hold memory could deadlock. When it
 * closes, the next largest takes its place.
 */
@ThreadSafe
final class SearchMemory {
  /** Larger accounts leave a quarter of the shared part to those up to this size. */
  static final long SMALL_BYTES = 1 << 20;

  private final long searchLimit;
  private final long sharedLimit;
  private final Clock clock;

  @GuardedBy("this")
  private final Set<Account> accounts = new HashSet<>();

  /** Those of the oldest account come first. */
  @GuardedBy("this")
  private final Queue<Wait> waits =
      new PriorityQueue<>(Comparator.comparingLong(wait -> wait.account.number));

  @GuardedBy("this")
  private long opened;

  @GuardedBy("this")
  private long largest;

  private volatile long total;
  private volatile boolean contended;

  private record Wait(
      Account account, long minBytes, long maxBytes, CompletableFuture<Void> room) {}

  SearchMemory(long searchLimit, long sharedLimit, Clock clock) {
    this.clock = clock;
    this.searchLimit = searchLimit;
    this.sharedLimit = sharedLimit;
  }

  static SearchMemory ofHeap(long heapBytes, Clock clock) {
    return new SearchMemory(heapBytes / 4, heapBytes / 8, clock);
  }

  /** The most that one search may hold. */
  long searchLimit() {
    return searchLimit;
  }

  /** The most that all searches but the largest may hold. */
  long sharedLimit() {
    return sharedLimit;
  }

  long bytesInUse() {
    return total;
  }

  /** Whether a search waits for room. */
  boolean isContended() {
    return contended;
  }

  /**
   * Opens an account, which must be closed.
   *
   * @param timeout how long from now it may wait
   * @param executor completes the futures of its waits
   */
  synchronized Account open(Duration timeout, Executor executor) {
    Account account = new Account(opened++, clock.nanoTime() + timeout.toNanos(), executor);
    accounts.add(account);
    return account;
  }

  SearchException tooLarge() {
    return new SearchException(
        SearchErrorCode.TOO_COSTLY,
        "The search needs over %s MiB, the quarter of the gateway's heap that one search may hold. Ask for fewer rows, columns or buckets, send fewer values, or raise the gateway's -Xmx"
            .formatted(searchLimit >> 20));
  }

  static SearchException noRoom() {
    return new SearchException(
        SearchErrorCode.BUSY,
        "Other searches hold the memory that this one needs. Try again shortly, ask for less, or raise the gateway's -Xmx");
  }

  /** Whether an account can grow to this size. */
  @SuppressWarnings("GuardedBy") // The account is one of this object's, so the lock is the same.
  @GuardedBy("this")
  private boolean fits(Account account, long size, boolean behindOthers) {
    boolean small = size <= SMALL_BYTES;
    long limit = small ? sharedLimit : sharedLimit - sharedLimit / 4;
    long besideLargest = total - account.granted + size - Math.max(size, largest);
    return account.granted == largest || (besideLargest <= limit && (small || !behindOthers));
  }

  /** Completes each wait that now fits, or never can. */
  @SuppressWarnings("GuardedBy") // The accounts are this object's, so the lock is the same.
  @GuardedBy("this")
  private void grantWaits() {
    List<Wait> blocked = new ArrayList<>();
    for (Wait wait = waits.poll(); wait != null; wait = waits.poll()) {
      Account account = wait.account;
      CompletableFuture<Void> room = wait.room;
      if (room.isDone()) {
        continue;
      }
      if (account.closed || account.used + wait.minBytes > searchLimit) {
        SearchException refusal = account.closed ? noRoom() : tooLarge();
        account.executor.execute(() -> room.completeExceptionally(refusal));
      } else if (account.grow(
          Math.min(searchLimit, account.used + wait.maxBytes), !blocked.isEmpty())) {
        account.executor.execute(() -> room.complete(null));
      } else {
        blocked.add(wait);
      }
    }
    waits.addAll(blocked);
    contended = !blocked.isEmpty();
  }

  /** What one search holds. Its futures fail with a {@link SearchException}. */
  final class Account implements ReplyMemory, RequestMemory {
    private final long number;
    private final long deadlineNanos;
    private final Executor executor;

    /** What counts against the budget: the charges, and what is reserved for more. */
    @GuardedBy("SearchMemory.this")
    private long granted;

    @GuardedBy("SearchMemory.this")
    private long used;

    @GuardedBy("SearchMemory.this")
    private boolean closed;

    @GuardedBy("SearchMemory.this")
    private int openWaits;

    @GuardedBy("SearchMemory.this")
    private long waitingSince;

    @GuardedBy("SearchMemory.this")
    private long waitedNanos;

    private Account(long number, long deadlineNanos, Executor executor) {
      this.number = number;
      this.deadlineNanos = deadlineNanos;
      this.executor = executor;
    }

    @Override
    public long limit() {
      return searchLimit;
    }

    @Override
    public CompletableFuture<Void> charge(long bytes) {
      return ReplyMemory.super.charge(bytes);
    }

    @Override
    public boolean tryCharge(long bytes) {
      synchronized (SearchMemory.this) {
        boolean room = growAtOnce(used + bytes);
        used += room ? bytes : 0;
        return room;
      }
    }

    @Override
    public CompletableFuture<Void> reserve(long minBytes, long maxBytes) {
      CompletableFuture<Void> room = new CompletableFuture<>();
      synchronized (SearchMemory.this) {
        if (used + minBytes > searchLimit) {
          return CompletableFuture.failedFuture(tooLarge());
        }
        if (growAtOnce(Math.min(searchLimit, used + maxBytes))) {
          return CompletableFuture.allOf();
        }
        waitingSince = openWaits++ == 0 ? clock.nanoTime() : waitingSince;
        waits.add(new Wait(this, minBytes, maxBytes, room));
        grantWaits();
      }
      return room.orTimeout(deadlineNanos - clock.nanoTime(), TimeUnit.NANOSECONDS)
          .handle((granted, failure) -> endWait(failure));
    }

    @Override
    public void refund(long bytes) {
      synchronized (SearchMemory.this) {
        used = Math.max(0, used - bytes);
      }
    }

    private long granted() {
      synchronized (SearchMemory.this) {
        return granted;
      }
    }

    long used() {
      synchronized (SearchMemory.this) {
        return used;
      }
    }

    /** Keeps at most this much, and gives the rest back, with whatever is only reserved. */
    @Override
    public void shrinkTo(long bytes) {
      synchronized (SearchMemory.this) {
        used = Math.min(used, bytes);
        long before = granted;
        total = total - before + used;
        granted = used;
        if (before == largest && before > granted) {
          largest = accounts.stream().mapToLong(Account::granted).max().orElse(0);
        }
        if (!waits.isEmpty() && (before > granted || closed)) {
          grantWaits();
        }
      }
    }

    /** How long it has waited for room so far. */
    Duration waited() {
      synchronized (SearchMemory.this) {
        return Duration.ofNanos(
            waitedNanos + (openWaits > 0 ? clock.nanoTime() - waitingSince : 0));
      }
    }

    @Override
    public void close() {
      synchronized (SearchMemory.this) {
        closed = true;
        accounts.remove(this);
        shrinkTo(0);
      }
    }

    @GuardedBy("SearchMemory.this")
    private boolean growAtOnce(long size) {
      Wait first = waits.peek();
      return !closed
          && size <= searchLimit
          && grow(size, first != null && first.account.number < number);
    }

    @GuardedBy("SearchMemory.this")
    private boolean grow(long size, boolean behindOthers) {
      if (size > granted && fits(this, size, behindOthers)) {
        total = total + size - granted;
        granted = size;
        largest = Math.max(largest, size);
      }
      return size <= granted;
    }

    private @Nullable Void endWait(@Nullable Throwable failure) {
      synchronized (SearchMemory.this) {
        waitedNanos += --openWaits == 0 ? clock.nanoTime() - waitingSince : 0;
      }
      if (failure != null) {
        throw failure instanceof SearchException error ? error : noRoom();
      }
      return null;
    }
  }
}
