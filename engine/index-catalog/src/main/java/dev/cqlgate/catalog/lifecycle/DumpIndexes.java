package dev.cqlgate.catalog.lifecycle;

import dev.cqlgate.catalog.ActiveIndex;
import dev.cqlgate.catalog.Configuration;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.generate.ColumnChoice;
import dev.cqlgate.schema.generate.IndexRequest;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The CREATE CUSTOM INDEX statements of DSE's schema dumps. A newer dump has one, on the column
 * solr_query, which stands for every column. An older one has a statement for each indexed column.
 */
final class DumpIndexes {
  private static final String EVERY_COLUMN = "solr_query";

  private final Definitions definitions;
  private final Creations creations;
  private final Reloads reloads;
  private final IndexFiles files;

  DumpIndexes(Definitions definitions, Creations creations, Reloads reloads, IndexFiles files) {
    this.definitions = definitions;
    this.creations = creations;
    this.reloads = reloads;
    this.files = files;
  }

  /** Creates the index, or adds the column to it. Replaying a statement changes nothing. */
  List<String> replay(TableShape table, String name, String column, CreationTimeout brief) {
    List<String> notices = new ArrayList<>(creations.create(table, creation(table, column), brief));
    if (!column.equals(EVERY_COLUMN)) {
      notices.addAll(extend(table, column, brief));
    }
    changeNames(table, names -> names.add(name));
    return notices;
  }

  /** Forgets one name, and tells whether others remain. */
  boolean forget(TableShape table, String name) {
    changeNames(table, names -> names.remove(name));
    return !definitions.requireIndex(table).dumpNames().isEmpty();
  }

  /** A dump holds no XML, so a schema that was uploaded knows better than a generated one. */
  private Creation creation(TableShape table, String column) {
    boolean uploaded = definitions.of(table).pending().names().contains(IndexResources.SCHEMA);
    List<ColumnChoice> columns =
        column.equals(EVERY_COLUMN)
            ? List.of()
            : List.of(new ColumnChoice(List.of(column), Map.of()));
    // A dump does not say which columns DSE left out, so skip those that cannot be indexed.
    IndexRequest request = new IndexRequest(columns, List.of(), Map.of(), columns.isEmpty());
    return new Creation(uploaded ? Optional.empty() : Optional.of(request), true, true, false);
  }

  /**
   * Edits the active and the pending files apart, so that no other pending edit goes live. Each
   * step is skipped once done, because a statement that is overtaken starts again from the top.
   */
  private List<String> extend(TableShape table, String column, CreationTimeout brief) {
    List<String> notices = new ArrayList<>();
    ActiveIndex index = definitions.requireIndex(table);
    Configuration active = index.newest().configuration();
    if (!active.compile(table).schema().isSearchable(column)) {
      IndexResources extended =
          files
              .editor(table, index, active.resources())
              .addField(List.of(column), false)
              .resources();
      definitions.change(
          table, now -> now.withPending(withField(table, index, now.pending(), column)));
      notices.addAll(reloads.reload(table, index, extended, Reindex.IF_UNAVOIDABLE, brief));
    }
    ActiveIndex reloaded = definitions.requireIndex(table);
    Optional<String> callForReindex = reloaded.reindexNotice(table.id());
    if (reloaded.filling().isEmpty() && callForReindex.isPresent()) {
      reloads.rebuild(table, Reindex.BESIDE, brief);
      notices.remove(callForReindex.get());
    }
    return notices;
  }

  private IndexResources withField(
      TableShape table, ActiveIndex index, IndexResources pending, String column) {
    try {
      return files.editor(table, index, pending).addField(List.of(column), false).resources();
    } catch (SchemaException alreadyThere) {
      return pending;
    }
  }

  private void changeNames(TableShape table, Consumer<Set<String>> change) {
    definitions.publish(
        table,
        now -> {
          ActiveIndex index = Definitions.indexOf(now);
          Set<String> names = new HashSet<>(index.dumpNames());
          change.accept(names);
          return now.withActive(index.withDumpNames(names));
        });
  }
}
