package dev.cqlgate.indexer.sync;

import dev.cqlgate.indexer.solr.CollectionLayout;
import dev.cqlgate.indexer.solr.SolrAdmin;
import dev.cqlgate.indexer.solr.SolrReplicas;
import dev.cqlgate.indexer.transfer.RowCopier;
import dev.cqlgate.indexer.transfer.Sentinels;
import dev.cqlgate.indexer.work.Chore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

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
  private final Chore chore;
  private final AtomicBoolean written = new AtomicBoolean();
  private final AtomicLong requested = new AtomicLong();
  private final Map<String, Long> suspectedSince = new ConcurrentHashMap<>();
  private volatile long answered;
  private volatile long checkedNodeChanges;
  private long dueAt = System.nanoTime();
  private Set<String> checkedCollections = Set.of();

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

  void noteWrite() {
    written.set(true);
  }

  private void step(Chore self) {
    long ticket = requested.get();
    long nodeChanges = replicas.nodeChanges();
    boolean due = System.nanoTime() - dueAt >= 0;
    List<RowCopier> copiers = table.copiers();
    Set<String> collections =
        copiers.stream()
            .map(copier -> copier.generation().collection())
            .collect(Collectors.toSet());
    boolean urgent = ticket > answered || isInDoubt();
    if (urgent
        || (due
            && (written.get() || table.isInCharge() || !collections.equals(checkedCollections)))) {
      suspectedSince.keySet().retainAll(collections);
      boolean renew = due && written.getAndSet(false);
      boolean renewed = false;
      try {
        renewed =
            copiers.stream().filter(copier -> !check(copier, urgent, renew)).toList().isEmpty();
      } finally {
        written.compareAndSet(false, renew && !renewed);
      }
      dueAt = due ? System.nanoTime() + INTERVAL_NANOS : dueAt;
      checkedCollections = collections;
      checkedNodeChanges = nodeChanges;
      answered = suspectedSince.isEmpty() ? ticket : answered;
    }
    self.wakeIn(POLL);
  }

  /** Returns false where the sentinels should have been renewed, and were not. */
  private boolean check(RowCopier copier, boolean urgent, boolean renew) {
    String collection = copier.generation().collection();
    boolean building = copier.generation().build().isPresent();
    // A COMMIT must also know of a replica that was added a moment ago.
    Optional<CollectionLayout> layout =
        urgent && !building
            ? Optional.of(new SolrAdmin(context.backends().solr()).layout(collection))
            : replicas.layout(collection);
    if (layout.isEmpty() || (building && !layout.get().hasEveryLeader())) {
      return false;
    }
    Sentinels sentinels = new Sentinels(copier, layout.get(), context.scans());
    boolean lost = sentinels.showLoss();
    if (lost) {
      long now = System.nanoTime();
      if (now - suspectedSince.computeIfAbsent(collection, absent -> now) < CONFIRMATION_NANOS) {
        return false;
      }
      table.journal().lose("Solr has lost documents of the collection " + collection);
    }
    suspectedSince.remove(collection);
    return !(lost || renew || sentinels.areIncomplete()) || sentinels.renew();
  }
}
