package dev.cqlgate.concurrent;

/** The source of time. It is injected everywhere, so that tests need not sleep. */
public interface Clock {
  Clock SYSTEM =
      new Clock() {
        @Override
        public long nanoTime() {
          return System.nanoTime();
        }

        @Override
        public long millis() {
          return System.currentTimeMillis();
        }
      };

  /** Monotonic nanoseconds from an arbitrary origin. Only differences have a meaning. */
  long nanoTime();

  /** Wall-clock milliseconds since the epoch. They can jump in either direction. */
  long millis();
}
