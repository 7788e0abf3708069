package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.transfer.RowIndexer;
import dev.cqlgate.indexer.transfer.Sentinels;
import dev.cqlgate.indexer.work.RetryingTask;
import dev.cqlgate.solr.CollectionLayout;
import dev.cqlgate.solr.SolrAdmin;
import dev.cqlgate.solr.SolrReplicas;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * Compares the {@link Sentinels} of one index with their records, and calls for a rescan where Solr
 * has lost documents. The gateway in charge does so every few seconds. Any gateway does after its
 * own writes, when a Solr node has gone or come back, and for a COMMIT. Thread-safe.
 */
public final class LossCheck {
  private static final long INTERVAL_NANOS = Duration.ofSeconds(5).toNanos();
  private static final Duration POLL = Duration.ofMillis(500);

  /** By then the probe has found out whether a core is only replaying its log. */
  private static final long CONFIRMATION_NANOS = Duration.ofSeconds(2).toNanos();

  private final TableSync table;
  private final SyncContext context;
  private final SolrReplicas replicas;
  private final RetryingTask chore;
  private final AtomicBoolean written = new AtomicBoolean();
  private final AtomicLong requested = new AtomicLong();
  private final Map<String, Long> suspectedSince = new ConcurrentHashMap<>();
  private volatile long answered;
  private volatile long checkedNodeChanges;
  private long dueAt = System.nanoTime();

  /** The collections whose sentinels were renewed after the writes that this has heard of. */
  private final Set<String> current = new HashSet<>();

  LossCheck(TableSync table, SyncContext context) {
    this.table = table;
    this.context = context;
    this.replicas = context.backends().solr().replicas();
    this.checkedNodeChanges = replicas.nodeChanges();
    this.chore = table.chore("Checking Solr's copy of", Duration.ZERO, this::step);
  }

  /** Gives a condition that holds once a check that began after this call has ended. */
  public BooleanSupplier request() {
    long ticket = requested.incrementAndGet();
    chore.hurry();
    return () -> answered >= ticket;
  }

  /** Whether Solr may have lost documents that no rescan is owed for yet. Takes no lock. */
  public boolean isInDoubt() {
    return checkedNodeChanges != replicas.nodeChanges() || !suspectedSince.isEmpty();
  }

  public Optional<String> problem() {
    return chore.problem();
  }

  /** Has the sentinels renewed soon, if this gateway has written since they last were. */
  public void coverWrites() {
    if (written.get()) {
      requested.incrementAndGet();
      chore.hurry();
    }
  }

  void noteWrite() {
    written.set(true);
  }

  private void step(RetryingTask self) {
    long ticket = requested.get();
    long nodeChanges = replicas.nodeChanges();
    List<RowIndexer> copiers = table.copiers();
    Set<String> collections = Set.copyOf(table.collections());
    suspectedSince.keySet().retainAll(collections);
    current.retainAll(collections);
    boolean asked = ticket > answered;
    boolean due = System.nanoTime() - dueAt >= 0;
    if ((due || asked) && written.getAndSet(false)) {
      current.clear();
    }
    boolean urgent = asked || isInDoubt();
    if (urgent || !current.containsAll(collections) || (due && table.isInCharge())) {
      copiers.forEach(copier -> check(copier, urgent));
      dueAt = System.nanoTime() + INTERVAL_NANOS;
      checkedNodeChanges = nodeChanges;
      answered = suspectedSince.isEmpty() ? ticket : answered;
    }
    self.wakeIn(POLL);
  }

  private void check(RowIndexer copier, boolean urgent) {
    String collection = copier.generation().collection();
    boolean building = copier.generation().build().isPresent();
    // A COMMIT must also know of a replica that was added a moment ago.
    Optional<CollectionLayout> layout =
        urgent && !building
            ? Optional.of(new SolrAdmin(context.backends().solr()).layout(collection))
            : replicas.layout(collection);
    if (layout.isEmpty() || (building && !layout.get().hasEveryLeader())) {
      return;
    }
    Sentinels sentinels = new Sentinels(copier, layout.get(), context.scans());
    if (sentinels.showLoss()) {
      long now = System.nanoTime();
      if (now - suspectedSince.computeIfAbsent(collection, absent -> now) < CONFIRMATION_NANOS) {
        return;
      }
      table.journal().lose("Solr has lost documents of the collection " + collection);
    }
    suspectedSince.remove(collection);
    if (sentinels.showLoss() || sentinels.areIncomplete() || !current.contains(collection)) {
      current.remove(collection);
      if (sentinels.renew()) {
        current.add(collection);
      }
    }
  }
}
