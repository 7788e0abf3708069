package dev.cqlgate.indexer.cluster;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.work.Signal;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** The other gateways, for those who must wait for them. No method blocks. */
@ThreadSafe
public interface Group {
  /** Returns the peers as of the last read. */
  Roster roster();

  /** Fires after each read of the heartbeats, once the rounds that it serves are completed. */
  Signal changes();

  /** Exchanges heartbeats soon: to publish news, or because somebody waits for a peer. */
  void exchangeSoon();

  /**
   * Returns a future that completes once {@link #roster} comes from a read that began after this
   * call. Its value is a round: a heartbeat of that round or a later one was made after this call
   * too. Cancel it to give up.
   */
  CompletableFuture<Long> requestRound();

  /**
   * Whether any peer matches. If the first that does is live, the heartbeats are read again soon.
   */
  default boolean isWaitingFor(Predicate<Peer> behind) {
    Optional<Peer> peer = roster().peers().stream().filter(behind).findFirst();
    if (peer.filter(Peer::isLive).isPresent()) {
      exchangeSoon();
    }
    return peer.isPresent();
  }

  /** Whether every live peer knows this revision of the catalog, as of the last read. */
  default boolean isSeenByAll(long revision) {
    return !isWaitingFor(peer -> peer.isLive() && peer.heartbeat().revision() < revision);
  }

  /** Whether this gateway should do the work that only one need do for the table. */
  default boolean isInChargeOf(UUID table) {
    return roster().isInChargeOf(table);
  }
}
