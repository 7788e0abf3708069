package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.concurrent.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** How long a statement waits for Solr to create a collection. */
interface CreationTimeout {
  /** Leaves time to store the definition within the 2 s that the Java driver waits by default. */
  Duration BRIEF = Duration.ofMillis(1100);

  /** For files that Solr may yet refuse. The request to Solr has its own timeout. */
  CreationTimeout NONE =
      creation -> {
        Blocking.get(creation);
        return true;
      };

  /** For files that Solr is known to accept. It counts from now. */
  static CreationTimeout brief(Clock clock) {
    long deadlineNanos = clock.nanoTime() + BRIEF.toNanos();
    return creation ->
        Blocking.completes(creation, Duration.ofNanos(deadlineNanos - clock.nanoTime()));
  }

  /** Whether the creation finished in time. Its failure is thrown. */
  boolean await(CompletableFuture<?> creation);
}
