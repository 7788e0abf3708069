package dev.cqlgate.search;

import java.util.concurrent.CompletableFuture;

/** What one request holds of the budget that it shares with all searches. */
public interface RequestMemory extends AutoCloseable {
  /** The most that it may ever hold. */
  long limit();

  /** Waits for room. Fails with a {@link SearchException} if none comes in time. */
  CompletableFuture<Void> charge(long bytes);

  /** Charges the bytes if there is room now. */
  boolean tryCharge(long bytes);

  /** Keeps at most this much, and gives the rest back. */
  void shrinkTo(long bytes);

  @Override
  void close();
}
