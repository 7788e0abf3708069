package dev.cqlgate.catalog.lifecycle;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.ActiveIndex;
import dev.cqlgate.catalog.Configuration;
import dev.cqlgate.catalog.Definition;
import dev.cqlgate.catalog.StoredGeneration;
import dev.cqlgate.catalog.TableShapes;
import dev.cqlgate.catalog.lifecycle.Provisioner.CompiledFiles;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.compile.CompiledIndex;
import dev.cqlgate.schema.compile.IndexChange;
import dev.cqlgate.schema.compile.IndexCompiler;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Makes files active, and starts reindexing. A change that Lucene can take is loaded into the
 * existing collections; any other gets a new one, which is filled while the old one serves
 * searches.
 */
@ThreadSafe
final class IndexReloader {
  /**
   * The files of an index's serving and newest generations, compiled against the table as it is.
   */
  private record ActiveFiles(CompiledIndex serving, CompiledIndex newest) {}

  private final DefinitionEditor definitions;
  private final Provisioner provisioner;
  private final TableProbe probe;
  private final TableShapes shapes;

  IndexReloader(
      DefinitionEditor definitions, Provisioner provisioner, TableProbe probe, TableShapes shapes) {
    this.definitions = definitions;
    this.provisioner = provisioner;
    this.probe = probe;
    this.shapes = shapes;
  }

  /** Makes the pending files active. */
  List<String> reload(TableShape table, Reindex reindex, CreationTimeout briefTimeout) {
    Definition stored = definitions.of(table);
    return reload(table, DefinitionEditor.indexOf(stored), stored.pending(), reindex, briefTimeout);
  }

  /**
   * Makes these files active, unless the index has changed from the state that they were read with.
   */
  List<String> reload(
      TableShape table,
      ActiveIndex index,
      IndexResources files,
      Reindex reindex,
      CreationTimeout briefTimeout) {
    CompiledFiles next;
    Optional<ActiveFiles> active = compileIfReusable(table, index);
    if (active.isPresent()) {
      IndexChange change =
          IndexChange.of(active.get().newest(), index.newest().retiredFields(), table, files);
      next = new CompiledFiles(files, change.next());
      probe.requireIndexable(next.compiled().schema());
      apply(table, index, active.get().serving(), next, change, reindex, briefTimeout);
    } else {
      TypeMapping mapping = index.newest().configuration().mapping();
      IndexChange.checkSwitch(mapping, files);
      next = new CompiledFiles(files, IndexCompiler.compile(table, files, mapping));
      probe.requireIndexable(next.compiled().schema());
      fillNewCollection(table, index, next, CreationTimeout.NONE, ActiveIndex::withOnly);
    }
    List<String> notices = new ArrayList<>(next.compiled().report());
    reindexNotice(table).ifPresent(notices::add);
    return notices;
  }

  /** Fills a new collection from the active files. */
  void rebuild(TableShape table, Reindex reindex, CreationTimeout timeout) {
    rebuild(table, definitions.requireIndex(table), timeout, placement(reindex));
  }

  void rebuild(
      TableShape table,
      ActiveIndex index,
      CreationTimeout timeout,
      BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> placement) {
    Configuration active = index.newest().configuration();
    fillNewCollection(
        table,
        index,
        new CompiledFiles(active.resources(), active.compile(table)),
        timeout,
        placement);
  }

  /** Adds a filling generation, and gives the serving one a reason that its searches warn of. */
  static BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> fillingBecause(String reason) {
    return (index, next) ->
        index.withServing(index.serving().withReindexReason(reason)).withFilling(next);
  }

  /**
   * The warning that the index needs a reindex, if it does. The need is cleared if the table is
   * empty, since every gateway already indexes new rows with the new files.
   */
  Optional<String> reindexNotice(TableShape table) {
    Optional<ActiveIndex> index = definitions.of(table).active();
    Optional<String> notice = index.flatMap(found -> found.reindexNotice(table.id()));
    if (notice.isEmpty() || !probe.isCertainlyEmpty(table)) {
      return notice;
    }
    StoredGeneration serving = index.orElseThrow().serving();
    definitions.publish(
        table,
        now ->
            now.active()
                .filter(active -> active.serving().configuration().equals(serving.configuration()))
                .map(
                    active ->
                        active.with(serving.collection(), StoredGeneration::withoutReindexReason))
                .map(now::withActive)
                .orElse(now));
    return Optional.empty();
  }

  private void apply(
      TableShape table,
      ActiveIndex index,
      CompiledIndex serving,
      CompiledFiles next,
      IndexChange change,
      Reindex reindex,
      CreationTimeout briefTimeout) {
    CreationTimeout timeout =
        sameInSolr(index.newest(), next) ? briefTimeout : CreationTimeout.NONE;
    boolean fillingIsOutdated = index.filling().isPresent() && change.reindexReason().isPresent();
    // On DSE a new suggester needed no reindex, so scripts ask for none.
    boolean fillsSuggester = change.fillsSuggester() && !probe.isCertainlyEmpty(table);
    if (reindex == Reindex.FROM_EMPTY
        || (change.needsNewCollection() && probe.isCertainlyEmpty(table))) {
      fillNewCollection(table, index, next, timeout, ActiveIndex::withOnly);
    } else if (change.needsNewCollection() || fillingIsOutdated || fillsSuggester) {
      String reason = change.reindexReason().orElse("its schema has changed");
      fillNewCollection(table, index, next, timeout, fillingBecause(reason));
      loadIntoServing(table, index, serving, next);
    } else {
      load(table, index, index.newest(), next, change);
      if (index.filling().isPresent()) {
        loadIntoServing(table, index, serving, next);
      }
      if (reindex == Reindex.BESIDE) {
        rebuild(table, reindex, briefTimeout);
      }
    }
  }

  /** Lets searches use the new files at once, if the serving collection can take them. */
  private void loadIntoServing(
      TableShape table, ActiveIndex before, CompiledIndex servingFiles, CompiledFiles next) {
    StoredGeneration serving = before.serving();
    if (!serving.configuration().resources().equals(before.newest().configuration().resources())) {
      return;
    }
    IndexChange change =
        IndexChange.of(servingFiles, serving.retiredFields(), table, next.resources());
    ActiveIndex now = definitions.requireIndex(table);
    if (!change.needsNewCollection() && now.serving().collection().equals(serving.collection())) {
      load(table, now, serving, next, change);
    }
  }

  private void load(
      TableShape table,
      ActiveIndex index,
      StoredGeneration generation,
      CompiledFiles next,
      IndexChange change) {
    Consumer<Configuration> store =
        configuration ->
            definitions.publishIndex(
                table,
                index,
                now ->
                    now.with(generation.collection(), old -> changed(old, configuration, change)));
    if (sameInSolr(generation, next)) {
      store.accept(provisioner.describe(generation.configuration().configSet(), next));
    } else {
      provisioner.reconfigure(generation.collection(), next, store);
    }
  }

  private static StoredGeneration changed(
      StoredGeneration old, Configuration configuration, IndexChange change) {
    StoredGeneration loaded = old.withConfiguration(configuration, change.retiredFields());
    return change.reindexReason().map(loaded::withReindexReason).orElse(loaded);
  }

  private void fillNewCollection(
      TableShape table,
      ActiveIndex index,
      CompiledFiles files,
      CreationTimeout timeout,
      BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> placement) {
    provisioner.provision(
        files,
        timeout,
        made -> definitions.publishIndex(table, index, now -> placement.apply(now, made)));
  }

  private static BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> placement(Reindex reindex) {
    return reindex == Reindex.FROM_EMPTY ? ActiveIndex::withOnly : ActiveIndex::withFilling;
  }

  /** Whether Solr already runs on the config set that the files compile to. */
  private static boolean sameInSolr(StoredGeneration generation, CompiledFiles next) {
    return generation.configuration().configDigest().equals(next.compiled().digest());
  }

  private static CompiledIndex asInSolr(Configuration configuration, CompiledIndex compiled) {
    return configuration.predatesHandlers() ? compiled.withoutSuggesters() : compiled;
  }

  /**
   * Compiles the active files, once if both generations have the same. Empty if the collections
   * cannot be kept, because the indexed columns have changed or the index has been out of use.
   */
  private Optional<ActiveFiles> compileIfReusable(TableShape table, ActiveIndex index) {
    Configuration serving = index.serving().configuration();
    Configuration newest = index.newest().configuration();
    try {
      CompiledIndex compiled = newest.compile(table);
      boolean sameFiles =
          serving.resources().equals(newest.resources()) && serving.mapping() == newest.mapping();
      ActiveFiles active =
          new ActiveFiles(
              asInSolr(serving, sameFiles ? compiled : serving.compile(table)),
              asInSolr(newest, compiled));
      return shapes.digest(compiled.schema()).equals(newest.columnsDigest())
          ? Optional.of(active)
          : Optional.empty();
    } catch (SchemaException tableHasChanged) {
      return Optional.empty();
    }
  }
}
