package dev.cqlgate.protocol.framing;

/**
 * A budget for each direction. With a shared one, requests that Cassandra does not read yet could
 * leave no room for the answers that it must get rid of first.
 */
public record MessageMemory(MemoryBudget requests, MemoryBudget replies) {
  /** Leaves half of the heap to everything else. */
  public static MessageMemory ofHeap() {
    long heap = Runtime.getRuntime().maxMemory();
    return new MessageMemory(new MemoryBudget(heap / 6), new MemoryBudget(heap / 3));
  }

  /** Whether a large message waits for room. */
  public boolean isContended() {
    return requests.isContended() || replies.isContended();
  }

  MemoryBudget from(PeerKind peer) {
    return peer == PeerKind.CLIENT ? requests : replies;
  }

  MemoryBudget toward(PeerKind peer) {
    return peer == PeerKind.CLIENT ? replies : requests;
  }
}
