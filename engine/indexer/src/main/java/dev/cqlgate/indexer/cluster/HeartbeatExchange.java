package dev.cqlgate.indexer.cluster;

import com.datastax.oss.driver.api.core.DriverException;
import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.work.FailureText;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.Scheduler;
import dev.cqlgate.indexer.work.Signal;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes this gateway's heartbeat every second, and sooner when it changes, and reads those of the
 * others. The live gateway with the lowest id takes over the work of those that stay silent.
 *
 * <p>The lock is held while Cassandra is asked, so the methods of {@link Group} do not take it.
 */
@ThreadSafe
public final class HeartbeatExchange implements Group {
  private static final Logger LOG = LoggerFactory.getLogger(HeartbeatExchange.class);
  private static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(1);
  private static final Duration MAX_HEARTBEAT_AGE =
      HEARTBEAT_INTERVAL.multipliedBy(9).dividedBy(10);
  private static final Duration MIN_READ_INTERVAL = Duration.ofMillis(200);
  private static final Duration READ_INTERVAL_PER_GATEWAY = Duration.ofMillis(50);
  private static final Duration MIN_EXCHANGE_INTERVAL = Duration.ofMillis(40);
  private static final Duration ANNOUNCE_TIMEOUT = Duration.ofMillis(200);

  private final HeartbeatStore store;
  private final UUID hostId;
  private final UUID run = UUID.randomUUID();
  private final CatalogRevisions revisions;
  private final Duration gatewayTimeout;
  private final Clock clock;
  private final RetryingTask task;
  private final Optional<Heartbeat> lastRun;
  private final HeartbeatWriter writer;
  private final WrittenTables writtenTables;
  private final Rounds rounds = new Rounds();
  private final Signal changes = new Signal();
  private volatile Roster roster;
  private volatile Optional<Member> advertised = Optional.empty();

  /** Null before the start and after the stop. */
  @GuardedBy("this")
  private @Nullable LocalWork work;

  @GuardedBy("this")
  private long lastReadNanos;

  /**
   * Writes a first heartbeat. From now on no build starts without this gateway.
   *
   * @param gatewayTimeout how long a gateway may be silent before another takes over its work
   */
  public HeartbeatExchange(
      HeartbeatStore store,
      UUID hostId,
      CatalogRevisions revisions,
      Duration gatewayTimeout,
      Scheduler scheduler,
      Clock clock) {
    this.store = store;
    this.hostId = hostId;
    this.revisions = revisions;
    this.gatewayTimeout = gatewayTimeout;
    this.clock = clock;
    this.writtenTables = new WrittenTables(clock);
    this.lastReadNanos = clock.nanoTime();
    this.task =
        new RetryingTask(
            "The exchange with other gateways",
            scheduler,
            clock,
            MIN_EXCHANGE_INTERVAL,
            this::exchange);
    List<StoredHeartbeat> heartbeats = store.read();
    Optional<StoredHeartbeat> own =
        heartbeats.stream().filter(each -> each.hostId().equals(hostId)).findFirst();
    lastRun = own.map(StoredHeartbeat::heartbeat);
    writer =
        new HeartbeatWriter(
            store, hostId, own.map(StoredHeartbeat::writeTimeMicros).orElse(0L), clock);
    roster = new Roster(hostId, List.of()).next(heartbeats, Duration.ZERO, nowMicros());
    // Round zero satisfies no peer's request. The old backlogs stay until the journal is open.
    Map<UUID, Backlog> backlogs = lastRun.map(Heartbeat::backlogs).orElse(Map.of());
    writer.write(new Heartbeat(run, 0, false, null, false, 0, 0, backlogs, null));
  }

  /** Returns the previous run's last heartbeat. Empty if the gateway is new, or was taken over. */
  public Optional<Heartbeat> lastRun() {
    return lastRun;
  }

  public synchronized void start(LocalWork local) {
    work = local;
    task.wake();
  }

  /**
   * Writes a final heartbeat, so that the others need not rescan every table. Stop the work first.
   */
  public synchronized void stop() {
    task.stop();
    LocalWork local = work;
    work = null;
    try {
      if (local != null) {
        writer.write(newHeartbeat(local, true));
      }
    } catch (DriverException e) {
      LOG.warn(
          "Cannot tell the other gateways that this one has stopped. {}", FailureText.describe(e));
    }
  }

  /**
   * Blocks until the stored heartbeat names these tables. Call it before writes to them are sent.
   * The wait is short, since writes must go on even if no heartbeat can be stored.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Each is joined.
  public void announceWrites(Collection<UUID> tables) {
    List<CompletableFuture<Void>> pending =
        tables.stream().map(writtenTables::add).filter(stored -> !stored.isDone()).toList();
    if (!pending.isEmpty()) {
      task.wakeNow();
      pending.forEach(
          stored ->
              stored.completeOnTimeout(null, ANNOUNCE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS));
      pending.forEach(CompletableFuture::join);
    }
  }

  /** Sets the address and state that the heartbeats show. */
  void advertise(Optional<Member> member) {
    advertised = member;
    task.wakeNow();
  }

  @Override
  public Roster roster() {
    return roster;
  }

  @Override
  public Signal changes() {
    return changes;
  }

  @Override
  public void exchangeSoon() {
    task.wake();
  }

  @Override
  public CompletableFuture<Long> requestRound() {
    CompletableFuture<Long> request = rounds.request();
    task.wakeNow();
    return request;
  }

  private synchronized void exchange(RetryingTask self) {
    LocalWork local = work;
    if (local == null) {
      return;
    }
    Roster before = roster;
    read();
    if (!before.liveIds().equals(roster.liveIds())) {
      local.groupChanged();
    }
    List<Peer> lost = peersToTakeOver();
    lost.forEach(local::takeOver);
    roster.peers().stream().filter(Peer::isLive).forEach(local::peerIsLive);
    Heartbeat heartbeat = newHeartbeat(local, false);
    writer.writeIfDue(heartbeat, MAX_HEARTBEAT_AGE);
    writtenTables.stored(heartbeat.writtenTables());
    // Removed after the write, so that some heartbeat always shows a lost gateway's work.
    lost.forEach(store::remove);
    if (rounds.isBelowTarget()) {
      self.wakeNow();
    }
    self.wakeIn(readInterval(roster.liveIds().size()));
  }

  @GuardedBy("this")
  private void read() {
    List<CompletableFuture<Long>> requests = rounds.openRequests();
    List<StoredHeartbeat> heartbeats = store.read();
    long nowNanos = clock.nanoTime();
    Roster next = roster.next(heartbeats, Duration.ofNanos(nowNanos - lastReadNanos), nowMicros());
    roster = next;
    lastReadNanos = nowNanos;
    writer.checkForDuplicateId(heartbeats, run);
    long highest = heartbeats.stream().mapToLong(each -> each.heartbeat().round()).max().orElse(0);
    rounds.advance(highest, requests, next.hasRunningPeers());
    changes.fire();
  }

  /** All gateways read the same partition, so each reads it less often in a large group. */
  private static Duration readInterval(int liveGateways) {
    Duration spread = READ_INTERVAL_PER_GATEWAY.multipliedBy(liveGateways);
    return liveGateways == 1
        ? HEARTBEAT_INTERVAL
        : Collections.min(
            List.of(HEARTBEAT_INTERVAL, Collections.max(List.of(MIN_READ_INTERVAL, spread))));
  }

  private List<Peer> peersToTakeOver() {
    if (!Collections.min(roster.liveIds()).equals(hostId)) {
      return List.of();
    }
    return roster.peers().stream()
        .filter(peer -> peer.silence().compareTo(gatewayTimeout) > 0)
        .toList();
  }

  private Heartbeat newHeartbeat(LocalWork local, boolean stopped) {
    Optional<Member> member = advertised;
    // Read before the backlogs, so that they include any rescan that reaching it has required.
    long journalledRevision = revisions.journalled();
    // Also read first, so that the backlogs include any write that no longer counts as recent.
    Set<UUID> recent = writtenTables.forNextHeartbeat(!roster.hasRunningPeers());
    return new Heartbeat(
        run,
        rounds.current(),
        stopped,
        member.map(own -> Heartbeat.StoredAddress.of(own.address())).orElse(null),
        member.filter(Member::live).isPresent(),
        revisions.known(),
        journalledRevision,
        local.backlogs(),
        recent);
  }

  private long nowMicros() {
    return TimeUnit.MILLISECONDS.toMicros(clock.millis());
  }
}
