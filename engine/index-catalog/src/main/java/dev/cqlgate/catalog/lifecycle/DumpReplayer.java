package dev.cqlgate.catalog.lifecycle;

import com.google.errorprone.annotations.ThreadSafe;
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
 * Carries out the CREATE CUSTOM INDEX statements of DSE's schema dumps. A newer dump has one, on
 * the column solr_query, which stands for every column. An older one has a statement for each
 * indexed column.
 */
@ThreadSafe
final class DumpReplayer {
  private static final String EVERY_COLUMN = "solr_query";

  private final DefinitionEditor definitions;
  private final IndexCreator creator;
  private final IndexReloader reloader;
  private final IndexFiles files;

  DumpReplayer(
      DefinitionEditor definitions,
      IndexCreator creator,
      IndexReloader reloader,
      IndexFiles files) {
    this.definitions = definitions;
    this.creator = creator;
    this.reloader = reloader;
    this.files = files;
  }

  /** Creates the index, or adds the column to it. Replaying a statement changes nothing. */
  List<String> replay(TableShape table, String name, String column, CreationTimeout briefTimeout) {
    List<String> notices =
        new ArrayList<>(creator.create(table, creation(table, column), briefTimeout));
    if (!column.equals(EVERY_COLUMN)) {
      notices.addAll(extend(table, column, briefTimeout));
    }
    changeNames(table, names -> names.add(name));
    return notices;
  }

  /** Removes one of the index's names, and tells whether others remain. */
  boolean removeName(TableShape table, String name) {
    changeNames(table, names -> names.remove(name));
    return !definitions.requireIndex(table).dumpNames().isEmpty();
  }

  /** A dump holds no XML, so an uploaded schema is preferred to a generated one. */
  private CreateIndexRequest creation(TableShape table, String column) {
    boolean uploaded = definitions.of(table).pending().names().contains(IndexResources.SCHEMA);
    List<ColumnChoice> columns =
        column.equals(EVERY_COLUMN)
            ? List.of()
            : List.of(new ColumnChoice(List.of(column), Map.of()));
    // A dump does not say which columns DSE left out, so skip those that cannot be indexed.
    IndexRequest request = new IndexRequest(columns, List.of(), Map.of(), columns.isEmpty());
    return new CreateIndexRequest(
        uploaded ? Optional.empty() : Optional.of(request), true, true, false);
  }

  /**
   * Edits the active and the pending files separately, so that no other pending edit goes live.
   * Each step is skipped once done, because a superseded statement is run again from its start.
   */
  private List<String> extend(TableShape table, String column, CreationTimeout briefTimeout) {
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
      notices.addAll(reloader.reload(table, index, extended, Reindex.IF_UNAVOIDABLE, briefTimeout));
    }
    ActiveIndex reloaded = definitions.requireIndex(table);
    Optional<String> reindexNotice = reloaded.reindexNotice(table.id());
    if (reloaded.filling().isEmpty() && reindexNotice.isPresent()) {
      reloader.rebuild(table, Reindex.BESIDE, briefTimeout);
      notices.remove(reindexNotice.get());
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
          ActiveIndex index = DefinitionEditor.indexOf(now);
          Set<String> names = new HashSet<>(index.dumpNames());
          change.accept(names);
          return now.withActive(index.withDumpNames(names));
        });
  }
}
