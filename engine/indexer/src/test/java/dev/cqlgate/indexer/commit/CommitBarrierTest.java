package dev.cqlgate.indexer.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.Group;
import dev.cqlgate.indexer.cluster.Heartbeat;
import dev.cqlgate.indexer.cluster.Peer;
import dev.cqlgate.indexer.cluster.Roster;
import dev.cqlgate.indexer.work.Signal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CommitBarrierTest {
  private static final UUID TABLE = new UUID(0, 9);
  private static final UUID PEER = new UUID(0, 2);
  private static final UUID FIRST_RUN = new UUID(1, 1);
  private static final long FRESH_ROUND = 5;

  private CompletableFuture<Long> round;
  private List<Peer> peers = List.of();
  private Backlog own = Backlog.NONE;

  private final CommitBarrier barrier = new CommitBarrier(TABLE, new OwnBacklog(), new Peers());

  @Test
  void waitsForAReadThatBeganAfterIt() {
    assertThat(barrier.isReached()).isFalse();

    round.complete(FRESH_ROUND);

    assertThat(barrier.isReached()).isTrue();
  }

  @Test
  void laterWritesDoNotProlongTheWait() {
    round.complete(FRESH_ROUND);
    own = backlog(10, 4, 0, 0);
    assertThat(barrier.isReached()).isFalse();

    own = backlog(50, 8, 0, 0);
    assertThat(barrier.describeWait()).isEqualTo("this gateway has yet to index 42 writes");
    own = backlog(90, 10, 0, 0);

    assertThat(barrier.isReached()).isTrue();
  }

  @Test
  void waitsForTheRescansThatItsMarksRequireButNotForLaterOnes() {
    round.complete(FRESH_ROUND);
    own = backlog(1, 0, 0, 0);
    assertThat(barrier.isReached()).isFalse();
    own = backlog(1, 1, 1, 0);
    assertThat(barrier.isReached()).isFalse();

    own = backlog(1, 1, 2, 1);

    assertThat(barrier.isReached()).isTrue();
  }

  @Test
  void ignoresAHeartbeatThatMayBeOlderThanTheCommit() {
    round.complete(FRESH_ROUND);
    showPeer(FIRST_RUN, FRESH_ROUND - 1, Backlog.NONE);
    assertThat(barrier.isReached()).isFalse();

    showPeer(FIRST_RUN, FRESH_ROUND, Backlog.NONE);

    assertThat(barrier.isReached()).isTrue();
  }

  @Test
  void countsAPeersMarksAgainAfterItRestarts() {
    round.complete(FRESH_ROUND);
    showPeer(FIRST_RUN, FRESH_ROUND, backlog(3, 0, 0, 0));
    assertThat(barrier.isReached()).isFalse();

    showPeer(new UUID(1, 2), FRESH_ROUND, backlog(20, 10, 0, 0));

    assertThat(barrier.isReached()).isFalse();
  }

  @Test
  void startsAgainWhenAnUnfinishedPeerIsTakenOver() {
    round.complete(FRESH_ROUND);
    showPeer(FIRST_RUN, FRESH_ROUND, backlog(3, 0, 0, 0));
    assertThat(barrier.isReached()).isFalse();

    peers = List.of();
    own = backlog(0, 0, 1, 0);
    assertThat(barrier.isReached()).isFalse();
    round.complete(FRESH_ROUND + 2);
    assertThat(barrier.isReached()).isFalse();
    own = backlog(0, 0, 1, 1);

    assertThat(barrier.isReached()).isTrue();
  }

  private void showPeer(UUID run, long peerRound, Backlog backlog) {
    Heartbeat heartbeat =
        new Heartbeat(run, peerRound, false, null, true, 1, 1, Map.of(TABLE, backlog), null);
    peers = List.of(new Peer(PEER, heartbeat, 0, Duration.ZERO));
  }

  private static Backlog backlog(long marked, long indexed, long rescanEpoch, long completedEpoch) {
    return new Backlog(marked, indexed, 0, 0, rescanEpoch, completedEpoch, null, null);
  }

  private final class OwnBacklog implements LocalBacklog {
    @Override
    public Backlog current() {
      return own;
    }

    @Override
    public Backlog approximate() {
      return own;
    }

    @Override
    public void expedite(long marked) {}
  }

  private final class Peers implements Group {
    @Override
    public Roster roster() {
      return new Roster(new UUID(0, 1), peers);
    }

    @Override
    public Signal changes() {
      return new Signal();
    }

    @Override
    public void exchangeSoon() {}

    @Override
    public CompletableFuture<Long> requestRound() {
      round = new CompletableFuture<>();
      return round;
    }
  }
}
