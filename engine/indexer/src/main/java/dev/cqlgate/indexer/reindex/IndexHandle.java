package dev.cqlgate.indexer.reindex;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.Generation;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** Looks up the current definition of one table's index. No method blocks. */
@ThreadSafe
public final class IndexHandle {
  private final TableId table;
  private final UUID uuid;
  private final Supplier<CatalogSnapshot> catalog;

  /** The UUID is Cassandra's id of the table, so a later table of the same name does not match. */
  public IndexHandle(TableId table, UUID uuid, Supplier<CatalogSnapshot> catalog) {
    this.table = table;
    this.uuid = uuid;
    this.catalog = catalog;
  }

  public TableId table() {
    return table;
  }

  public UUID uuid() {
    return uuid;
  }

  /** Returns the index as it is now, or empty if it was dropped. */
  public Optional<SearchIndex> current() {
    return catalog.get().find(table).filter(found -> found.shape().uuid().equals(uuid));
  }

  /** Returns the generations that take writes now, the serving one first. */
  public List<Generation> generations() {
    return current().map(SearchIndex::generations).orElse(List.of());
  }

  /** Returns the collections of {@link #generations}. */
  public List<String> collections() {
    return generations().stream().map(Generation::collection).toList();
  }
}
