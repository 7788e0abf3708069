package dev.cqlgate.solr;

import java.util.concurrent.CompletableFuture;

/** The heap that a caller's replies count against while they arrive, and once they are decoded. */
public interface ReplyMemory {
  /** For requests that bound their replies themselves. */
  ReplyMemory UNCOUNTED =
      new ReplyMemory() {
        @Override
        public boolean tryCharge(long bytes) {
          return true;
        }

        @Override
        public CompletableFuture<Void> reserve(long minBytes, long maxBytes) {
          return CompletableFuture.allOf();
        }

        @Override
        public void refund(long bytes) {}
      };

  /** Counts the bytes if there is room for them now. */
  boolean tryCharge(long bytes);

  /**
   * Waits until further charges of {@code maxBytes} bytes would succeed, or of as many as the
   * caller may ever have. Fails if that is fewer than {@code minBytes}, or if the wait is too long.
   */
  CompletableFuture<Void> reserve(long minBytes, long maxBytes);

  void refund(long bytes);

  /** Counts the bytes as soon as there is room for them. */
  default CompletableFuture<Void> charge(long bytes) {
    return tryCharge(bytes)
        ? CompletableFuture.allOf()
        : reserve(bytes, bytes).thenCompose(reserved -> charge(bytes));
  }
}
