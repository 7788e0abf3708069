package dev.cqlgate.concurrent;

import com.google.errorprone.annotations.ThreadSafe;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when it is told to, for tests and simulations. */
@ThreadSafe
public final class ManualClock implements Clock {
  private static final long START_MILLIS = Instant.parse("2025-01-01T00:00:00Z").toEpochMilli();

  private final AtomicLong elapsedNanos = new AtomicLong();

  public void advance(Duration time) {
    elapsedNanos.addAndGet(time.toNanos());
  }

  @Override
  public long nanoTime() {
    return elapsedNanos.get();
  }

  @Override
  public long millis() {
    return START_MILLIS + TimeUnit.NANOSECONDS.toMillis(elapsedNanos.get());
  }
}
