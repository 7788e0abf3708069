package dev.cqlgate.protocol.framing;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * The heap that the large messages of one direction share, over all connections. A message that
 * does not fit is left unread in its socket until there is room.
 */
@ThreadSafe
public final class MemoryBudget {
  /** Up to this length, a connection's own flow control is bound enough. */
  static final int SMALL_MESSAGE = 64 << 10;

  private final long limit;

  @GuardedBy("this")
  private final Queue<Claim> waiting = new ArrayDeque<>();

  @GuardedBy("this")
  private long used;

  /** Room for one message that is arriving. */
  final class Claim {
    private final int bytes;
    private final Runnable onGranted;
    private volatile boolean granted;

    private Claim(int bytes, Runnable onGranted) {
      this.bytes = bytes;
      this.onGranted = onGranted;
    }

    boolean isGranted() {
      return granted;
    }

    /** Gives back the room, or the place in the queue. Call it once. */
    void release() {
      synchronized (MemoryBudget.this) {
        waiting.remove(this);
        add(granted ? -bytes : 0);
      }
    }
  }

  public MemoryBudget(long limit) {
    this.limit = limit;
  }

  /** Asks for room. The callback may run on any thread, or at once, and must not block. */
  synchronized Claim claim(int bytes, Runnable onGranted) {
    Claim claim = new Claim(bytes, onGranted);
    waiting.add(claim);
    grant();
    return claim;
  }

  /** Counts a message that is in the heap already, room or not. A small one counts for nothing. */
  public void charge(int length) {
    if (length > SMALL_MESSAGE) {
      add(length);
    }
  }

  /** Undoes {@link #charge}. */
  public void refund(int length) {
    if (length > SMALL_MESSAGE) {
      add(-length);
    }
  }

  private synchronized void add(int bytes) {
    used += bytes;
    grant();
  }

  synchronized boolean isContended() {
    return !waiting.isEmpty();
  }

  /** Whether a message of this length, which cannot wait for room, must be refused. */
  public boolean isOverdrawnBy(int bytes) {
    if (bytes <= SMALL_MESSAGE) {
      return false;
    }
    synchronized (this) {
      return used > 0 && used + bytes > 2 * limit;
    }
  }

  /** A message that is larger than the whole budget has it to itself. */
  @GuardedBy("this")
  private void grant() {
    while (!waiting.isEmpty() && (used == 0 || used + waiting.element().bytes <= limit)) {
      Claim next = waiting.remove();
      used += next.bytes;
      next.granted = true;
      next.onGranted.run();
    }
  }
}
