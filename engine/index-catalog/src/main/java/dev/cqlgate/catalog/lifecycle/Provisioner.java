package dev.cqlgate.catalog.lifecycle;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.catalog.Configuration;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.catalog.StoredGeneration;
import dev.cqlgate.concurrent.DaemonThreads;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.compile.CompiledIndex;
import dev.cqlgate.schema.compile.SolrModules;
import dev.cqlgate.solr.PendingCollections;
import dev.cqlgate.solr.SolrAdmin;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the collections and config sets that definitions name. Thread-safe. */
final class Provisioner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Provisioner.class);

  /** A user's files with what they compile to. */
  record Blueprint(IndexResources resources, CompiledIndex compiled) {
    TableId table() {
      return compiled.schema().table().id();
    }
  }

  private final LiveCatalog catalog;
  private final SolrAdmin admin;
  private final PendingCollections unborn;
  private final SolrNames names;
  private final LifecycleOptions options;
  private final Set<String> creating = ConcurrentHashMap.newKeySet();
  private final Set<String> halfMade = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(new DaemonThreads("solr-create"));

  Provisioner(LiveCatalog catalog, SolrCluster solr, SolrNames names, LifecycleOptions options) {
    this.catalog = catalog;
    this.admin = new SolrAdmin(solr);
    this.unborn = solr.unborn();
    this.names = names;
    this.options = options;
  }

  /**
   * Creates a collection, and hands its generation over to be stored. Where patience runs out
   * first, the generation is stored as not yet created, and the work goes on in the background.
   * Whatever never reaches the catalog is left for {@link SolrReconciler} to delete.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The outcome is recorded in the catalog.
  void provide(Blueprint blueprint, CreationTimeout patience, Consumer<StoredGeneration> store) {
    String name = names.next(blueprint.table());
    CompletableFuture<Void> creation = completedFuture(null);
    try {
      StoredGeneration planned = StoredGeneration.planned(name, upload(name, blueprint));
      creation = CompletableFuture.runAsync(() -> create(planned), threads);
      if (patience.await(creation)) {
        store.accept(planned.asCreated());
      } else {
        store.accept(planned);
        creation = follow(blueprint.table(), name, creation);
      }
    } finally {
      creation.whenComplete((done, failure) -> names.settle(name));
    }
  }

  /** Takes over, in the background, a creation that its own gateway did not finish. */
  @SuppressWarnings("FutureReturnValueIgnored") // The outcome is recorded in the catalog.
  void resume(TableShape table, StoredGeneration planned) {
    String name = planned.collection();
    if (names.isInProgress(name) || !creating.add(name)) {
      return;
    }
    Runnable work =
        () -> {
          Configuration configuration = planned.configuration();
          admin.uploadConfigSet(configuration.configSet(), configuration.compile(table).zip());
          create(planned);
        };
    follow(table.id(), name, CompletableFuture.runAsync(work, threads))
        .whenComplete((done, failure) -> creating.remove(name));
  }

  /** Whether the last try to resume a creation found that it cannot be finished. Tells it once. */
  boolean takeHalfMade(String collection) {
    return halfMade.remove(collection);
  }

  /**
   * Loads other files into a collection, and hands their configuration over to be stored. If either
   * step fails, the collection returns to the files that the catalog names.
   */
  void reconfigure(String collection, Blueprint blueprint, Consumer<Configuration> store) {
    admin.countDocuments(collection);
    String configSet = names.next(blueprint.table());
    try {
      Configuration configuration = upload(configSet, blueprint);
      try {
        admin.switchConfigSet(collection, configSet);
        store.accept(configuration);
      } catch (RuntimeException failure) {
        undo(collection, failure);
        if (failure instanceof SolrRefusedException) {
          // Solr says why it cannot load files only when it creates a collection from them.
          admin.createCollection(configSet, configSet, 1, 1);
        }
        throw failure;
      }
    } finally {
      names.settle(configSet);
    }
  }

  /** The configuration of files that a config set in Solr already holds. */
  Configuration describe(String configSet, Blueprint blueprint) {
    IndexSchema schema = blueprint.compiled().schema();
    return new Configuration(
        blueprint.resources(),
        schema.config().mapping(),
        configSet,
        blueprint.compiled().digest(),
        catalog.shapes().digest(schema));
  }

  private Configuration upload(String configSet, Blueprint blueprint) {
    admin.uploadConfigSet(configSet, blueprint.compiled().zip());
    return describe(configSet, blueprint);
  }

  private void undo(String collection, RuntimeException cause) {
    try {
      catalog
          .stored()
          .generations()
          .filter(generation -> generation.collection().equals(collection))
          .forEach(stored -> admin.switchConfigSet(collection, stored.configuration().configSet()));
    } catch (RuntimeException leftToUpkeep) {
      cause.addSuppressed(leftToUpkeep);
    }
  }

  private void create(StoredGeneration planned) {
    admin.createCollection(
        planned.collection(),
        planned.configuration().configSet(),
        options.shards(),
        options.replicas());
  }

  private CompletableFuture<Void> follow(
      TableId table, String collection, CompletableFuture<Void> creation) {
    return creation.handleAsync(
        (done, failure) -> {
          if (failure == null) {
            noteCreated(table, collection);
          } else {
            noteFailed(table, collection, requireNonNull(failure.getCause()));
          }
          return null;
        },
        threads);
  }

  /** If the catalog cannot be told, the upkeep resumes the creation, and so gets here again. */
  private void noteCreated(TableId table, String collection) {
    unborn.created(collection);
    catalog.updateIndex(table, index -> index.with(collection, StoredGeneration::asCreated));
  }

  private void noteFailed(TableId table, String collection, Throwable failure) {
    if (failure instanceof SolrRefusedException refusal
        && refusal.status() == SolrAdmin.HALF_MADE) {
      halfMade.add(collection);
    }
    String reason = SolrModules.withAdvice(String.valueOf(failure.getMessage()));
    if (!threads.isShutdown() && unborn.failed(collection, reason)) {
      LOG.warn("The collection for {} is not created yet; trying on: {}", table, reason);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
