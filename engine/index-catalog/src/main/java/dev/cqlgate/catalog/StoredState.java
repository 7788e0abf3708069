package dev.cqlgate.catalog;

import dev.cqlgate.types.TableId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Every definition of a group at one revision.
 *
 * @param group a random name that marks this group's collections on a Solr that others share
 * @param unreadable for each definition that this gateway cannot read, a sentence that says why
 */
public record StoredState(
    long revision,
    String group,
    Map<TableId, Definition> definitions,
    Map<TableId, String> unreadable) {

  static final StoredState NONE = new StoredState(0, "", Map.of(), Map.of());

  public StoredState {
    definitions = Map.copyOf(definitions);
    unreadable = Map.copyOf(unreadable);
  }

  public Optional<Definition> find(TableId table) {
    return Optional.ofNullable(definitions.get(table));
  }

  /** The generations of every index. */
  public Stream<StoredGeneration> generations() {
    return definitions.values().stream()
        .flatMap(definition -> definition.active().stream())
        .flatMap(index -> index.generations().stream());
  }

  /**
   * Whether this state can be the result of changes to the earlier one. A replica that was added or
   * emptied may hold nothing, an older state, or only the rows that were written since.
   */
  boolean follows(StoredState earlier) {
    if (earlier.revision == 0 || revision == 0) {
      return revision > 0 && !group.isEmpty();
    }
    // Each revision changes one definition.
    long changed =
        earlier.definitions.values().stream()
            .filter(known -> !known.equals(definitions.get(known.table())))
            .count();
    return group.equals(earlier.group) && changed <= revision - earlier.revision;
  }

  /** The next revision, in which one table's definition is replaced or gone. */
  StoredState after(TableId table, Optional<Definition> replacement) {
    Map<TableId, Definition> changed = new HashMap<>(definitions);
    changed.compute(table, (unused, replaced) -> replacement.orElse(null));
    Map<TableId, String> stillUnreadable = new HashMap<>(unreadable);
    stillUnreadable.remove(table);
    return new StoredState(revision + 1, group, changed, stillUnreadable);
  }
}
