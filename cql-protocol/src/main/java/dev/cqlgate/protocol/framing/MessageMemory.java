package dev.cqlgate.protocol.framing;

/**
 * A budget for each direction. One shared budget could deadlock: unread requests would leave no
 * room for the replies that Cassandra must send before it reads on.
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
