package dev.cqlgate.indexer.cluster;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.indexer.work.WorkerPool;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This gateway's place in its group. Each gateway writes a report to Cassandra every second, and
 * whenever it has news, and reads those of the others. Thread-safe.
 */
public final class GroupMembership implements Membership {
  private static final Logger LOG = LoggerFactory.getLogger(GroupMembership.class);
  private static final Duration BEAT = Duration.ofSeconds(1);
  private static final Duration READ_INTERVAL_IN_COMPANY = Duration.ofMillis(200);
  private static final Duration READ_SPACING = Duration.ofMillis(50);
  private static final Duration ANNOUNCEMENT_PATIENCE = Duration.ofMillis(200);
  private static final Duration FASTEST = Duration.ofMillis(40);

  private final UUID hostId;
  private final UUID run = UUID.randomUUID();
  private final HeartbeatTable table;
  private final WorkerPool workers;
  private final Duration patience;
  private final RetryingTask chore;
  private final Optional<Heartbeat> lastRun;
  private final Queue<CompletableFuture<Long>> requests = new ConcurrentLinkedQueue<>();
  private final List<Consumer<List<Member>>> listeners = new CopyOnWriteArrayList<>();

  private final WrittenTables writtenTables = new WrittenTables(System::nanoTime);
  private volatile Roster roster;
  private volatile List<Member> members = List.of();
  private volatile Optional<Member> own = Optional.empty();

  // Guarded by this object's lock, which is held while Cassandra is asked.
  private @Nullable LocalWork work;
  private @Nullable Heartbeat written;
  private long writtenAt;
  private long readAt = System.nanoTime();
  private long stamp;
  private long round;
  private long wantedRound;
  private boolean twinReported;

  /**
   * Shows this gateway as running. From now on no build starts without it.
   *
   * @param patience how long a gateway may be silent before the others make good its work
   */
  public GroupMembership(
      CqlSession session,
      CatalogKeyspace keyspace,
      UUID hostId,
      Duration patience,
      WorkerPool workers) {
    this.hostId = hostId;
    this.table = new HeartbeatTable(session, keyspace);
    this.workers = workers;
    this.patience = patience;
    this.chore =
        new RetryingTask("The exchange with other gateways", workers, FASTEST, this::exchange);
    List<HeartbeatTable.Entry> entries = table.read();
    Optional<HeartbeatTable.Entry> mine =
        entries.stream().filter(entry -> entry.hostId().equals(hostId)).findFirst();
    lastRun = mine.map(HeartbeatTable.Entry::report);
    stamp = mine.map(HeartbeatTable.Entry::stamp).orElse(0L);
    roster = new Roster(hostId, List.of()).next(entries, Duration.ZERO, nowMicros());
    // Round zero answers no question of a peer, and the old backlogs stay until new ones are known.
    write(
        new Heartbeat(
            run,
            0,
            false,
            null,
            false,
            0,
            0,
            lastRun.map(Heartbeat::backlogs).orElse(Map.of()),
            null));
  }

  /** The last report of this gateway's last run; empty if it is new, or has been given up. */
  public Optional<Heartbeat> lastRun() {
    return lastRun;
  }

  public synchronized void start(LocalWork local) {
    work = local;
    publishMembers();
    chore.wake();
  }

  /** The peers as last read. */
  public Roster roster() {
    return roster;
  }

  /**
   * Call it before writes to these tables are forwarded. The first write to a table for a while
   * waits for a report, but only for a moment: ordinary CQL must go on where none can be stored.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Each is joined.
  public void announceWrites(Collection<UUID> tables) {
    List<CompletableFuture<Void>> unreported =
        tables.stream().map(writtenTables::add).filter(report -> !report.isDone()).toList();
    if (!unreported.isEmpty()) {
      chore.hurry();
      unreported.forEach(
          report ->
              report.completeOnTimeout(
                  null, ANNOUNCEMENT_PATIENCE.toMillis(), TimeUnit.MILLISECONDS));
      unreported.forEach(CompletableFuture::join);
    }
  }

  /** Reads and reports soon: for news, and for those who wait on a peer. */
  public void poke() {
    chore.wake();
  }

  /**
   * Completes once {@link #roster} comes from a read that began after this call. It gives a round:
   * a report of that round or a later one was made after this call too.
   *
   * <p>No gateway reports a round more than one above the highest that it has read. So a report two
   * above the highest of now was made after reading one that has not been written yet.
   */
  public CompletableFuture<Long> sinceNow() {
    CompletableFuture<Long> request = new CompletableFuture<>();
    requests.add(request);
    chore.hurry();
    return request;
  }

  /** Completes once every live gateway knows this revision of the catalog. Cancel it to give up. */
  public CompletableFuture<Void> seenByAll(long revision) {
    CompletableFuture<Long> fresh = sinceNow();
    return workers.until(() -> fresh.isDone() && isSeenByAll(revision));
  }

  /** The same, by the reports as last read. */
  public boolean isSeenByAll(long revision) {
    return awaited(peer -> peer.isLive() && peer.report().revision() < revision).isEmpty();
  }

  /** A peer that is waited for, if any is. The reports are then read again soon. */
  public Optional<Peer> awaited(Predicate<Peer> behind) {
    Optional<Peer> peer = roster.peers().stream().filter(behind).findFirst();
    if (peer.filter(Peer::isLive).isPresent()) {
      poke();
    }
    return peer;
  }

  private synchronized void exchange(RetryingTask self) {
    LocalWork local = work;
    if (local == null) {
      return;
    }
    requests.removeIf(CompletableFuture::isDone);
    List<CompletableFuture<Long>> answerable = new ArrayList<>(requests);
    Roster before = roster;
    long highest = read();
    if (!answerable.isEmpty() && roster.hasRunningPeers()) {
      wantedRound = highest + 2;
    }
    round = Math.max(round, highest < wantedRound ? highest + 1 : highest);
    answerable.forEach(request -> request.complete(highest + 2));
    publishMembers();
    if (!before.liveIds().equals(roster.liveIds())) {
      local.gatewaysChanged();
    }
    List<Peer> lost = lost();
    lost.forEach(local::takeOver);
    roster.peers().stream().filter(Peer::isLive).forEach(local::handBack);
    Heartbeat report = report(local, false);
    if (!report.equals(written) || System.nanoTime() - writtenAt > BEAT.toNanos() * 9 / 10) {
      write(report);
    }
    writtenTables.stored(report.written());
    // Only now, so that some report always shows the work that a lost gateway left.
    lost.forEach(table::remove);
    if (round < wantedRound) {
      self.hurry();
    }
    self.wakeIn(readInterval(roster.liveIds().size()));
  }

  /** All gateways read one partition, so a large group reads it less often. */
  private static Duration readInterval(int liveGateways) {
    Duration shared = READ_SPACING.multipliedBy(liveGateways);
    return liveGateways == 1
        ? BEAT
        : Collections.min(
            List.of(BEAT, Collections.max(List.of(READ_INTERVAL_IN_COMPANY, shared))));
  }

  /** Returns the highest round. */
  private long read() {
    List<HeartbeatTable.Entry> entries = table.read();
    long now = System.nanoTime();
    roster = roster.next(entries, Duration.ofNanos(now - readAt), nowMicros());
    readAt = now;
    if (!twinReported && entries.stream().anyMatch(this::isOfTwin)) {
      twinReported = true;
      LOG.error(
          "Another running gateway has this one's id, {}, so COMMIT and builds may miss its writes."
              + " A data folder was copied: stop one of the two, start it with an empty --data-dir,"
              + " and run cqlgate verify --repair.",
          hostId);
    }
    return entries.stream().mapToLong(entry -> entry.report().round()).max().orElse(0);
  }

  private boolean isOfTwin(HeartbeatTable.Entry entry) {
    return entry.hostId().equals(hostId)
        && entry.stamp() > stamp
        && !entry.report().run().equals(run);
  }

  private List<Peer> lost() {
    if (!Collections.min(roster.liveIds()).equals(hostId)) {
      return List.of();
    }
    return roster.peers().stream().filter(peer -> peer.silence().compareTo(patience) > 0).toList();
  }

  private Heartbeat report(LocalWork local, boolean stopped) {
    Optional<Member> shown = own;
    // Read before the backlogs, so that they include any rescan owed for starting to watch a table.
    long watched = local.watched();
    // Likewise, so that a write which no longer counts as recent is in them.
    Set<UUID> recent = writtenTables.toReport(!roster.hasRunningPeers());
    return new Heartbeat(
        run,
        round,
        stopped,
        shown.map(member -> Heartbeat.Place.of(member.address())).orElse(null),
        shown.filter(Member::live).isPresent(),
        local.revision(),
        watched,
        local.backlogs(),
        recent);
  }

  private void write(Heartbeat report) {
    stamp = Math.max(stamp + 1, nowMicros());
    // If this fails, either report may be the stored one.
    written = null;
    table.write(new HeartbeatTable.Entry(hostId, report, stamp));
    written = report;
    writtenAt = System.nanoTime();
  }

  private void publishMembers() {
    synchronized (listeners) {
      List<Member> current = roster.members(own);
      if (!current.equals(members)) {
        members = current;
        listeners.forEach(listener -> listener.accept(current));
      }
    }
  }

  @Override
  public UUID hostId() {
    return hostId;
  }

  @Override
  public void advertise(Member.Address address) {
    show(Optional.of(new Member(hostId, address, true)));
  }

  @Override
  public void withdraw() {
    show(own.map(member -> new Member(hostId, member.address(), false)));
  }

  private void show(Optional<Member> member) {
    own = member;
    publishMembers();
    chore.hurry();
  }

  @Override
  public List<Member> members() {
    return members;
  }

  @Override
  public void addListener(Consumer<List<Member>> listener) {
    listeners.add(listener);
  }

  /** Leaves a last report, which spares the others a repair of every index. Stop the work first. */
  public synchronized void stop() {
    chore.stop();
    LocalWork local = work;
    work = null;
    try {
      if (local != null) {
        write(report(local, true));
      }
    } catch (DriverException e) {
      LOG.warn(
          "Cannot tell the other gateways that this one has stopped. {}", RetryingTask.describe(e));
    }
  }

  private static long nowMicros() {
    return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
  }
}
