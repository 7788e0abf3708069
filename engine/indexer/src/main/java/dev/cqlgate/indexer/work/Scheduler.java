package dev.cqlgate.indexer.work;

import com.google.errorprone.annotations.ThreadSafe;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** Runs tasks on threads that may block. */
@ThreadSafe
public interface Scheduler extends Executor {
  /** Runs the task after the delay, unless it is cancelled or the scheduler is closed by then. */
  Future<?> schedule(Runnable task, long delayNanos);

  boolean isClosed();

  /** Fires once, after {@link #isClosed} has become true. */
  Signal closeSignal();
}
