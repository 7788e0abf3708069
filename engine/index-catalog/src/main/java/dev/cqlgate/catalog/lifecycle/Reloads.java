package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.catalog.ActiveIndex;
import dev.cqlgate.catalog.Configuration;
import dev.cqlgate.catalog.Definition;
import dev.cqlgate.catalog.StoredGeneration;
import dev.cqlgate.catalog.lifecycle.Provisioner.Blueprint;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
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
 * existing collections; any other gets a new one, which is filled while the old one answers.
 */
final class Reloads {
  private final Definitions definitions;
  private final Provisioner provisioner;
  private final TableProbe probe;

  Reloads(Definitions definitions, Provisioner provisioner, TableProbe probe) {
    this.definitions = definitions;
    this.provisioner = provisioner;
    this.probe = probe;
  }

  /** Makes the pending files active. */
  List<String> reload(TableShape table, Reindex reindex, CreationTimeout brief) {
    Definition stored = definitions.of(table);
    return reload(table, Definitions.indexOf(stored), stored.pending(), reindex, brief);
  }

  /** Takes the index that the files were read with, so that it undoes no later change. */
  List<String> reload(
      TableShape table,
      ActiveIndex index,
      IndexResources files,
      Reindex reindex,
      CreationTimeout brief) {
    Blueprint next;
    if (fits(table, index)) {
      IndexChange change = changeOf(table, index.newest(), files);
      next = new Blueprint(files, change.next());
      probe.requireIndexable(next.compiled().schema());
      apply(table, index, next, change, reindex, brief);
    } else {
      TypeMapping mapping = index.newest().configuration().mapping();
      IndexChange.checkSwitch(mapping, files);
      next = new Blueprint(files, IndexCompiler.compile(table, files, mapping));
      probe.requireIndexable(next.compiled().schema());
      refill(table, index, next, CreationTimeout.untilDone(), ActiveIndex::withOnly);
    }
    List<String> notices = new ArrayList<>(next.compiled().report());
    reindexNotice(table).ifPresent(notices::add);
    return notices;
  }

  /** Fills a new collection from the active files. */
  void rebuild(TableShape table, Reindex reindex, CreationTimeout patience) {
    rebuild(table, definitions.requireIndex(table), patience, placement(reindex));
  }

  void rebuild(
      TableShape table,
      ActiveIndex index,
      CreationTimeout patience,
      BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> placement) {
    Configuration active = index.newest().configuration();
    refill(
        table,
        index,
        new Blueprint(active.resources(), active.compile(table)),
        patience,
        placement);
  }

  /** Puts a new generation beside the serving one, whose searches then say why. */
  static BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> because(String reason) {
    return (index, next) ->
        index.withServing(index.serving().withReindexReason(reason)).withFilling(next);
  }

  /**
   * The index's call for a reindex, if it makes one. A table that has no rows, now that every
   * gateway indexes by the new files, needs none.
   */
  Optional<String> reindexNotice(TableShape table) {
    Optional<ActiveIndex> index = definitions.of(table).active();
    Optional<String> notice = index.flatMap(found -> found.reindexNotice(table.id()));
    if (notice.isEmpty() || !probe.isSurelyEmpty(table)) {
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
      Blueprint next,
      IndexChange change,
      Reindex reindex,
      CreationTimeout brief) {
    CreationTimeout patience =
        sameInSolr(index.newest(), next) ? brief : CreationTimeout.untilDone();
    boolean fillingIsOutdated = index.filling().isPresent() && change.reindexReason().isPresent();
    if (reindex == Reindex.FROM_EMPTY
        || (change.needsNewCollection() && probe.isSurelyEmpty(table))) {
      refill(table, index, next, patience, ActiveIndex::withOnly);
    } else if (change.needsNewCollection() || fillingIsOutdated) {
      String reason = change.reindexReason().orElse("its schema has changed");
      refill(table, index, next, patience, because(reason));
      loadIntoServing(table, index, next);
    } else {
      load(table, index, index.newest(), next, change);
      if (index.filling().isPresent()) {
        loadIntoServing(table, index, next);
      }
      if (reindex == Reindex.BESIDE) {
        rebuild(table, reindex, brief);
      }
    }
  }

  /** Lets searches use the new files at once, where the collection that is on its way out can. */
  private void loadIntoServing(TableShape table, ActiveIndex before, Blueprint next) {
    StoredGeneration serving = before.serving();
    if (!serving.configuration().resources().equals(before.newest().configuration().resources())) {
      return;
    }
    IndexChange change = changeOf(table, serving, next.resources());
    ActiveIndex now = definitions.requireIndex(table);
    if (!change.needsNewCollection() && now.serving().collection().equals(serving.collection())) {
      load(table, now, serving, next, change);
    }
  }

  private void load(
      TableShape table,
      ActiveIndex index,
      StoredGeneration generation,
      Blueprint next,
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

  private void refill(
      TableShape table,
      ActiveIndex index,
      Blueprint blueprint,
      CreationTimeout patience,
      BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> placement) {
    provisioner.provide(
        blueprint,
        patience,
        made -> definitions.publishIndex(table, index, now -> placement.apply(now, made)));
  }

  private static BiFunction<ActiveIndex, StoredGeneration, ActiveIndex> placement(Reindex reindex) {
    return reindex == Reindex.FROM_EMPTY ? ActiveIndex::withOnly : ActiveIndex::withFilling;
  }

  private static IndexChange changeOf(
      TableShape table, StoredGeneration generation, IndexResources files) {
    return IndexChange.of(
        generation.configuration().compile(table), generation.retiredFields(), table, files);
  }

  /** Whether Solr already runs on the config set that the files compile to. */
  private static boolean sameInSolr(StoredGeneration generation, Blueprint next) {
    return generation.configuration().configDigest().equals(next.compiled().digest());
  }

  /** Whether the collections can be carried on. They cannot once they have been out of use. */
  private boolean fits(TableShape table, ActiveIndex index) {
    try {
      index.serving().configuration().compile(table);
      Configuration newest = index.newest().configuration();
      Blueprint active = new Blueprint(newest.resources(), newest.compile(table));
      return provisioner
          .describe(newest.configSet(), active)
          .columnsDigest()
          .equals(newest.columnsDigest());
    } catch (SchemaException tableHasChanged) {
      return false;
    }
  }
}
