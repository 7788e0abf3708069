package dev.cqlgate.catalog.lifecycle;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.catalog.Definition;
import dev.cqlgate.catalog.LiveCatalog;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.solr.SolrAdmin;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongFunction;

/**
 * What statements do to indexes. Unless it says otherwise, a method blocks, returns once every
 * gateway acts on its change, and gives the warnings for its user. A user's mistake is a {@link
 * LifecycleException} or a {@code SchemaException}. Thread-safe.
 */
public final class Lifecycle implements AutoCloseable {
  private static final int ATTEMPTS = 10;

  private final LiveCatalog catalog;
  private final Definitions definitions;
  private final Provisioner provisioner;
  private final Reloads reloads;
  private final Creations creations;
  private final IndexFiles files;
  private final DumpIndexes dumps;
  private final TableReconciler tables;
  private final MaintenanceLoop caretaker;

  /** The catalog needs no locks. These spare Solr the work of statements that would lose a race. */
  private final Map<TableId, Object> turns = new ConcurrentHashMap<>();

  private Lifecycle(
      LiveCatalog catalog,
      CqlSession session,
      SolrCluster solr,
      LifecycleOptions options,
      Consumer<TableId> rescan,
      LongFunction<CompletableFuture<Void>> seenByAll) {
    SolrAdmin admin = new SolrAdmin(solr);
    SolrNames names = new SolrNames(catalog.stored().group());
    TableProbe probe = new TableProbe(session);
    this.catalog = catalog;
    definitions = new Definitions(catalog, session, seenByAll);
    provisioner = new Provisioner(catalog, solr, names, options);
    reloads = new Reloads(definitions, provisioner, probe);
    creations = new Creations(definitions, provisioner, reloads, probe, options.defaults());
    files = new IndexFiles(definitions, options.defaults());
    dumps = new DumpIndexes(definitions, creations, reloads, files);
    tables = new TableReconciler(catalog, definitions, reloads, probe, admin, rescan);
    SolrReconciler collections =
        new SolrReconciler(catalog, admin, names, provisioner, reloads, options.leftoverGrace());
    caretaker = new MaintenanceLoop(tables, collections, options.checkInterval());
    names.saw(SolrReconciler.namesIn(catalog.stored()));
    catalog.addListener(
        changed -> {
          names.saw(SolrReconciler.namesIn(catalog.stored()));
          caretaker.wake();
        });
  }

  /**
   * Starts looking after the indexes.
   *
   * @param seenByAll completes once every live gateway has a revision of the catalog
   */
  public static Lifecycle start(
      LiveCatalog catalog,
      CqlSession session,
      SolrCluster solr,
      LifecycleOptions options,
      Consumer<TableId> rescan,
      LongFunction<CompletableFuture<Void>> seenByAll,
      Clock clock) {
    Lifecycle lifecycle = new Lifecycle(catalog, session, solr, options, rescan, seenByAll);
    lifecycle.caretaker.start();
    return lifecycle;
  }

  public IndexFiles files() {
    return files;
  }

  /** Whether a table exists and has an index, working or not. */
  public boolean hasIndex(TableId id) {
    return definitions.findTable(id).isPresent() && catalog.snapshot().isDefined(id);
  }

  public List<String> create(TableId id, Creation request) {
    return inTurn(id, (table, brief) -> creations.create(table, request, brief));
  }

  /** Makes the pending files active. If they are refused, the index stays as it was. */
  public List<String> reload(TableId id, Reindex reindex) {
    return inTurn(id, (table, brief) -> reloads.reload(table, reindex, brief));
  }

  /** Starts indexing every row again, by the active files. */
  public List<String> rebuild(TableId id, Reindex reindex) {
    return inTurn(
        id,
        (table, brief) -> {
          reloads.rebuild(table, reindex, brief);
          Definition stored = definitions.of(table);
          return stored
                  .pending()
                  .equals(Definitions.indexOf(stored).newest().configuration().resources())
              ? List.of()
              : List.of(
                  "The rebuild uses the active files. RELOAD SEARCH INDEX applies the pending changes.");
        });
  }

  /** Ends an index at once, even while Solr is down. Its collections are deleted soon after. */
  public void drop(TableId id, boolean ifExists, boolean keepFiles) {
    if (definitions.findTable(id).isEmpty() && ifExists) {
      return;
    }
    if (definitions.isUnreadable(id)) {
      definitions.remove(id);
      return;
    }
    TableShape table = definitions.requireTable(id);
    Definition stored = definitions.of(table);
    if (stored.active().isEmpty() && !ifExists) {
      throw LifecycleException.noIndex(id);
    }
    if (!keepFiles) {
      definitions.remove(id);
    } else if (stored.active().isPresent()) {
      definitions.publish(table, Definition::withoutActive);
    }
  }

  /** Carries out one CREATE CUSTOM INDEX of a DSE schema dump. */
  public List<String> replayDump(TableId id, String indexName, String column) {
    return inTurn(id, (table, brief) -> dumps.replay(table, indexName, column, brief));
  }

  /** The table whose index a dump gave this name. Never blocks. */
  public Optional<TableId> findDumpIndex(String keyspace, String indexName) {
    return catalog.stored().definitions().values().stream()
        .filter(
            each ->
                each.active().filter(index -> index.dumpNames().contains(indexName)).isPresent())
        .map(Definition::table)
        .filter(table -> table.keyspace().equals(keyspace))
        .findFirst();
  }

  /** DROP INDEX of a name from a dump. The search index goes with the last of its names. */
  public List<String> dropDumpIndex(TableId id, String indexName) {
    if (dumps.forget(definitions.requireTable(id), indexName)) {
      return List.of(
          "The search index on %s stays as it is until its other names are dropped too. To remove one field, use ALTER SEARCH INDEX SCHEMA."
              .formatted(id));
    }
    drop(id, true, false);
    return List.of();
  }

  /** Catches up with a table that was just altered or dropped. */
  public void followSchemaChange() {
    catalog.refreshWithTables();
    tables.forgetDroppedTables();
  }

  /** Notes a TRUNCATE that was announced as a write to every row. Never blocks. */
  public void followTruncation(TableShape table) {
    caretaker.followTruncation(table);
  }

  private List<String> inTurn(
      TableId id, BiFunction<TableShape, CreationTimeout, List<String>> statement) {
    CreationTimeout brief = CreationTimeout.brief();
    definitions.requireTable(id);
    synchronized (turns.computeIfAbsent(id, unused -> new Object())) {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        try {
          return statement.apply(definitions.requireTable(id), brief);
        } catch (SupersededException expected) {
          // The next attempt starts from what the other statement has stored.
        } finally {
          caretaker.wake();
        }
      }
    }
    throw new LifecycleException(
        "Other statements keep changing the search index on "
            + id
            + ". Try again when they are done.");
  }

  @Override
  public void close() {
    caretaker.close();
    provisioner.close();
  }
}
