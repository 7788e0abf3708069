package dev.cqlgate.catalog;

import static com.datastax.oss.driver.api.core.ConsistencyLevel.ONE;
import static com.datastax.oss.driver.api.core.ConsistencyLevel.QUORUM;
import static com.datastax.oss.driver.api.core.DefaultConsistencyLevel.ALL;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.DriverTimeoutException;
import com.datastax.oss.driver.api.core.servererrors.CASWriteUnknownException;
import com.datastax.oss.driver.api.core.servererrors.WriteTimeoutException;
import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.catalog.SnapshotCompiler.Result;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.solr.PendingCollections;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The catalog in Cassandra. Its revision is polled, since Cassandra has no event for a changed row.
 * A change is a compare-and-set on that revision, so concurrent changes by several gateways are
 * applied one after another, each to the result of the last.
 */
@ThreadSafe
public final class LiveCatalog implements IndexCatalog, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LiveCatalog.class);
  private static final Duration POLL_INTERVAL = Duration.ofMillis(200);
  private static final int MAX_WRITE_ATTEMPTS = 50;

  private final CatalogKeyspace keyspace;

  private final TableShapes shapes;

  private final PendingCollections pendingCollections;
  private final List<Consumer<CatalogSnapshot>> listeners = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService poller =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("catalog"));

  @GuardedBy("this")
  private final DefinitionTable table;

  @GuardedBy("this")
  private final SnapshotCompiler compiler;

  // Written under the lock, and read without it.
  private volatile StoredState state = StoredState.NONE;
  private volatile boolean storeBehind;
  private volatile CatalogSnapshot snapshot = CatalogSnapshot.EMPTY;

  /** The driver's schema that the snapshot was compiled against. */
  @GuardedBy("this")
  private Object publishedSchema = new Object();

  @GuardedBy("this")
  private boolean pollFailing;

  private LiveCatalog(
      CqlSession session, CatalogKeyspace keyspace, PendingCollections pendingCollections) {
    this.keyspace = keyspace;
    this.table = new DefinitionTable(session, keyspace);
    this.shapes = new TableShapes(session);
    this.compiler = new SnapshotCompiler(shapes, new ServiceGrants(session));
    this.pendingCollections = pendingCollections;
  }

  /**
   * Creates what is missing in Cassandra, and reads the definitions.
   *
   * @throws CatalogException if Cassandra does not allow that
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The poll logs its own failures.
  public static LiveCatalog start(CqlSession session, CatalogKeyspace keyspace, SolrCluster solr) {
    LiveCatalog catalog;
    try {
      keyspace.ensure(session);
      catalog = new LiveCatalog(session, keyspace, solr.pendingCollections());
      catalog.refresh();
    } catch (DriverException e) {
      throw new CatalogException(
          "Cannot read the index definitions in the keyspace %s: %s"
              .formatted(keyspace.name(), e.getMessage()),
          e);
    }
    long interval = POLL_INTERVAL.toMillis();
    catalog.poller.scheduleWithFixedDelay(catalog::poll, interval, interval, TimeUnit.MILLISECONDS);
    return catalog;
  }

  @Override
  public CatalogSnapshot snapshot() {
    return snapshot;
  }

  /** The definitions as last read. They are never older than {@link #snapshot()}. */
  public StoredState stored() {
    return state;
  }

  public CatalogKeyspace keyspace() {
    return keyspace;
  }

  public TableShapes shapes() {
    return shapes;
  }

  @Override
  public void addListener(Consumer<CatalogSnapshot> listener) {
    listeners.add(listener);
  }

  @Override
  public synchronized void refresh() {
    StoredState read;
    boolean quorum = true;
    try {
      read = table.read(QUORUM, state);
    } catch (DriverException noQuorum) {
      // Searches and indexing can go on with one replica. A change still needs the quorum.
      read = table.read(ONE, state);
      quorum = false;
    }
    if (!read.follows(state) && (quorum || state.revision() == 0)) {
      read = readAllOrCreateGroup(read);
      setStoreBehind(!read.follows(state));
    } else if (quorum) {
      setStoreBehind(false);
    }
    state = read.follows(state) ? read : state;
    publish();
  }

  /**
   * Reads at ALL, which finds any replica that has the definitions and repairs the others. If none
   * has any and this gateway knows none, it starts a new group.
   */
  @GuardedBy("this")
  private StoredState readAllOrCreateGroup(StoredState readBefore) {
    StoredState read = readBefore;
    try {
      read = table.read(ALL, state);
    } catch (DriverException e) {
      LOG.debug("Not every replica of the index definitions answers", e);
    }
    if (state.revision() > 0 || read.follows(state)) {
      return read;
    }
    table.createGroup();
    read = table.read(QUORUM, StoredState.NONE);
    if (!read.follows(state)) {
      throw new CatalogException(storeProblem());
    }
    return read;
  }

  @GuardedBy("this")
  private void setStoreBehind(boolean behind) {
    if (behind && !storeBehind) {
      LOG.error("{} This gateway goes on with the definitions that it knows.", storeProblem());
    } else if (storeBehind && !behind) {
      LOG.info("Cassandra has the index definitions again.");
    }
    storeBehind = behind;
  }

  private String storeProblem() {
    return "Cassandra's replicas of the keyspace %1$s lack index definitions that they had. Run nodetool repair %1$s. If no replica has them, save them with dsetool get_core_schema and get_core_config, restart every gateway, and create the indexes again."
        .formatted(keyspace.name());
  }

  @Override
  public boolean isStoreBehind() {
    return storeBehind;
  }

  /** As {@link #refresh()}, and the snapshot also has every earlier change to a table. */
  public void refreshWithTables() {
    shapes.reload();
    refresh();
  }

  /**
   * Replaces or removes a table's definition. The change may be applied several times, each time to
   * a newer state; whatever it throws ends the update.
   *
   * @return the revision that has the change
   */
  public synchronized long update(TableId id, UnaryOperator<Optional<Definition>> change) {
    for (int attempt = 0; attempt < MAX_WRITE_ATTEMPTS; attempt++) {
      refresh();
      if (storeBehind) {
        throw new CatalogException(storeProblem());
      }
      Optional<Definition> after = change.apply(state.find(id));
      boolean unchanged = after.equals(state.find(id)) && !state.unreadable().containsKey(id);
      if (unchanged || write(id, after)) {
        return state.revision();
      }
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(1_000_000L * (attempt + 5)));
    }
    throw new CatalogException(
        "Other gateways are changing index definitions too fast for this change. Try it again.");
  }

  /** Changes a table's index, if it has one that this gateway can read. */
  public synchronized void updateIndex(TableId id, UnaryOperator<ActiveIndex> change) {
    update(
        id,
        current -> {
          String unreadable = state.unreadable().get(id);
          if (unreadable != null) {
            throw new CatalogException(unreadable);
          }
          return current.map(
              found -> found.active().map(change).map(found::withActive).orElse(found));
        });
  }

  /**
   * Records that a build has filled its collection, which serves searches from now on. Blocks. It
   * does nothing for a build that has ended or was replaced.
   */
  public void finishBuild(TableId id, UUID build) {
    updateIndex(id, index -> index.afterBuild(build));
  }

  @GuardedBy("this")
  private boolean write(TableId id, Optional<Definition> after) {
    try {
      if (!table.write(state.revision(), id, state.find(id), after)) {
        return false;
      }
    } catch (WriteTimeoutException | CASWriteUnknownException | DriverTimeoutException unknown) {
      table.resolvePendingWrite();
      refresh();
      return after.equals(state.find(id));
    }
    state = state.after(id, after);
    publish();
    return true;
  }

  private synchronized void poll() {
    try {
      if (storeBehind || table.revision(ONE) != state.revision()) {
        refresh();
      } else {
        publish();
      }
      pollFailing = false;
    } catch (RuntimeException e) {
      if (!pollFailing && !poller.isShutdown()) {
        LOG.warn("Cannot read the index definitions; going on with those known: {}", e.toString());
      }
      pollFailing = true;
    }
  }

  @GuardedBy("this")
  private void publish() {
    Object schema = shapes.schemaIdentity();
    if (schema == publishedSchema && snapshot.revision() == state.revision()) {
      return;
    }
    pendingCollections.replaceAll(
        state
            .generations()
            .filter(generation -> !generation.created())
            .map(StoredGeneration::collection)
            .collect(Collectors.toSet()));
    Result result = compiler.compile(state, snapshot);
    if (!result.complete() || !result.faults().equals(snapshot.faults())) {
      // A definition can arrive before the driver has seen the table or column that it names.
      shapes.reload();
      schema = shapes.schemaIdentity();
      result = compiler.compile(state, snapshot);
    }
    publishedSchema = schema;
    // Other gateways take the revision to mean that this one journals writes to all its tables.
    long revision = result.complete() ? state.revision() : snapshot.revision();
    if (!snapshot.hasSameContent(revision, result.indexes(), result.faults())) {
      result.faults().values().stream()
          .filter(fault -> !snapshot.faults().containsValue(fault))
          .forEach(fault -> LOG.error("{}", fault));
      snapshot =
          new CatalogSnapshot(snapshot.version() + 1, revision, result.indexes(), result.faults());
      listeners.forEach(listener -> listener.accept(snapshot));
    }
  }

  @Override
  public void close() {
    poller.shutdownNow();
  }
}
