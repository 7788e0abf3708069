package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.concurrent.Blocking;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** How long a statement waits for Solr to create a collection. */
record CreationTimeout(long untilNanos) {
  /** Leaves time to store the definition within the 2 s that the Java driver waits by default. */
  private static final Duration BRIEF = Duration.ofMillis(1100);

  /** For files that Solr is known to accept. It counts from now. */
  static CreationTimeout brief() {
    return lasting(BRIEF);
  }

  /** For files that Solr has yet to judge. The request to Solr has its own timeout. */
  static CreationTimeout untilDone() {
    return lasting(Duration.ofDays(1));
  }

  private static CreationTimeout lasting(Duration duration) {
    return new CreationTimeout(System.nanoTime() + duration.toNanos());
  }

  /** Whether the work finished in time. Its failure is thrown. */
  boolean await(CompletableFuture<?> work) {
    return Blocking.completes(work, Duration.ofNanos(untilNanos - System.nanoTime()));
  }
}
