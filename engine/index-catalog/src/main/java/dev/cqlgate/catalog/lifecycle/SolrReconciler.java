package dev.cqlgate.catalog.lifecycle;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.catalog.ActiveIndex;
import dev.cqlgate.catalog.Definition;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.catalog.StoredGeneration;
import dev.cqlgate.catalog.StoredState;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solr.CollectionLayout;
import dev.cqlgate.solr.SolrAdmin;
import dev.cqlgate.solr.SolrInventory;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes Solr hold what the catalog names, and nothing else of this group's. That finishes every
 * DROP and swap, and whatever a crash left half done. Only the maintenance thread may call it.
 */
final class SolrReconciler {
  private static final Logger LOG = LoggerFactory.getLogger(SolrReconciler.class);

  /** Time for every gateway and Solr node to learn of a change, and for searches to end. */
  static final Duration SETTLING_TIME = Duration.ofSeconds(3);

  /** Longer than Solr takes to create the core of a replica that it has just listed. */
  private static final Duration CORE_GRACE = Duration.ofSeconds(12);

  private final LiveCatalog catalog;
  private final SolrAdmin admin;
  private final SolrNames names;
  private final Provisioner provisioner;
  private final IndexReloader reloader;
  private final Duration leftoverGrace;
  private final Clock clock;
  private final FaultDebouncer faults;

  SolrReconciler(
      LiveCatalog catalog,
      SolrAdmin admin,
      SolrNames names,
      Provisioner provisioner,
      IndexReloader reloader,
      Duration leftoverGrace,
      Clock clock) {
    this.catalog = catalog;
    this.admin = admin;
    this.names = names;
    this.provisioner = provisioner;
    this.reloader = reloader;
    this.leftoverGrace = leftoverGrace;
    this.clock = clock;
    this.faults = new FaultDebouncer(clock);
  }

  /** The names of the collections and config sets in use. */
  static Set<String> namesIn(StoredState state) {
    return state
        .generations()
        .flatMap(each -> Stream.of(each.collection(), each.configuration().configSet()))
        .collect(Collectors.toSet());
  }

  /** Runs one round. Each job goes to the runner, so that its failure does not stop the others. */
  void reconcile(Executor runner) {
    SolrInventory solr = admin.inventory();
    catalog.refresh();
    StoredState state = catalog.stored();
    Set<String> lostCores = admin.lostCores(namesIn(state), solr);
    faults.startRound();
    for (SearchIndex working : catalog.snapshot().indexes()) {
      Optional<ActiveIndex> index = state.find(working.table()).flatMap(Definition::active);
      index.ifPresent(
          found -> runner.execute(() -> checkCollections(working.shape(), found, solr, lostCores)));
      index.ifPresent(found -> runner.execute(() -> checkAlias(working.table(), found, solr)));
    }
    // A definition that cannot be read may name any of them.
    if (state.unreadable().isEmpty()) {
      deleteUnused(namesIn(state), solr, runner);
    }
  }

  /** Whether a recent finding will soon have lasted long enough to act on. */
  boolean needsEarlyRecheck() {
    return faults.anyYoungerThan(SETTLING_TIME.multipliedBy(2));
  }

  private void checkCollections(
      TableShape table, ActiveIndex index, SolrInventory solr, Set<String> lostCores) {
    for (StoredGeneration generation : index.generations()) {
      String collection = generation.collection();
      String loaded = solr.collections().get(collection);
      if (!generation.created()) {
        finishCreation(table, index, generation);
      } else if (loaded == null) {
        if (faults.hasLasted("lost " + collection, SETTLING_TIME)) {
          LOG.warn("Solr has lost the collection {}; building {} again", collection, table.id());
          replace(table, index, generation);
          return;
        }
      } else if (replaceIfCoreIsLost(
          table, index, generation, requireNonNull(solr.layouts().get(collection)), lostCores)) {
        return;
      } else if (!loaded.equals(generation.configuration().configSet())
          && !names.isInProgress(loaded)
          && faults.hasLasted("loaded " + loaded, leftoverGrace)) {
        LOG.warn("A RELOAD of {} was cut short; returning to the active files", table.id());
        reloader.rebuild(
            table,
            index,
            CreationTimeout.brief(clock),
            IndexReloader.fillingBecause("a RELOAD was cut short"));
        admin.switchConfigSet(collection, generation.configuration().configSet());
        return;
      }
    }
  }

  /** ZooKeeper goes on listing a replica whose folder is gone, or whose index cannot be opened. */
  private boolean replaceIfCoreIsLost(
      TableShape table,
      ActiveIndex index,
      StoredGeneration generation,
      CollectionLayout layout,
      Set<String> lostCores) {
    List<CollectionLayout.Shard> damaged =
        layout.shards().stream()
            .filter(
                shard ->
                    shard.replicas().isEmpty()
                        || shard.replicas().stream()
                            .anyMatch(replica -> lostCores.contains(replica.core())))
            .toList();
    boolean stillServes =
        generation.equals(index.serving())
            && damaged.stream().allMatch(shard -> shard.isServedWithout(lostCores));
    if (damaged.isEmpty()
        || (stillServes && index.filling().isPresent())
        || !faults.hasLasted("lost core " + generation.collection(), CORE_GRACE)) {
      return false;
    }
    LOG.warn(
        "Solr has lost a core of the collection {}; building {} again",
        generation.collection(),
        table.id());
    if (stillServes) {
      reloader.rebuild(table, index, CreationTimeout.brief(clock), ActiveIndex::withFilling);
    } else {
      replace(table, index, generation);
    }
    return true;
  }

  private void finishCreation(TableShape table, ActiveIndex index, StoredGeneration planned) {
    if (faults.hasLasted("stuck " + planned.collection(), leftoverGrace)
        || provisioner.takePartlyCreated(planned.collection())) {
      replace(table, index, planned);
    } else if (faults.hasLasted("planned " + planned.collection(), SETTLING_TIME)) {
      provisioner.resume(table, planned);
    }
  }

  private void replace(TableShape table, ActiveIndex index, StoredGeneration lost) {
    boolean served = lost.equals(index.serving());
    reloader.rebuild(
        table,
        index,
        CreationTimeout.brief(clock),
        served ? ActiveIndex::withOnly : ActiveIndex::withFilling);
  }

  /**
   * Points the table's alias, which is for people who use Solr directly, at the serving collection.
   * A collection or alias of that name that is not this group's is left alone.
   */
  private void checkAlias(TableId table, ActiveIndex index, SolrInventory solr) {
    String alias = table.toString();
    String serving = index.serving().collection();
    String target = solr.aliases().get(alias);
    boolean free = target == null ? !solr.collections().containsKey(alias) : names.isOwn(target);
    // Solr cannot clear away a failed creation that an alias points at.
    boolean exists = index.serving().created() && solr.collections().containsKey(serving);
    if (free && exists && !serving.equals(target)) {
      admin.pointAlias(alias, serving);
    }
  }

  private void deleteUnused(Set<String> used, SolrInventory solr, Executor runner) {
    Set<String> present = new TreeSet<>(solr.configSets());
    present.addAll(solr.collections().keySet());
    for (String name : present) {
      if (names.isOwn(name) && !used.contains(name) && !names.isInProgress(name)) {
        Duration grace = names.isSettled(name) ? SETTLING_TIME : leftoverGrace;
        if (faults.hasLasted("unused " + name, grace)) {
          runner.execute(() -> delete(name, solr));
        }
      }
    }
  }

  /**
   * Deletes the collection and the config set of this name. A collection's first config set shares
   * its name.
   */
  private void delete(String name, SolrInventory solr) {
    Map<String, String> others = new HashMap<>(solr.collections());
    if (others.remove(name) != null) {
      solr.aliases().entrySet().stream()
          .filter(alias -> alias.getValue().equals(name))
          .forEach(alias -> admin.deleteAlias(alias.getKey()));
      admin.deleteCollection(name);
    }
    if (!others.containsValue(name)) {
      if (solr.configSets().contains(name)) {
        admin.deleteConfigSet(name);
      }
      names.forget(name);
    }
  }
}
