package dev.cqlgate.catalog;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.types.TableId;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The search indexes at one moment. Immutable. */
@ThreadSafe
public final class CatalogSnapshot {
  public static final CatalogSnapshot EMPTY = new CatalogSnapshot(0, 0, Map.of(), Map.of());

  private final long version;
  private final long revision;
  private final Map<TableId, SearchIndex> indexes;
  private final Collection<SearchIndex> sorted;
  private final SortedMap<TableId, String> faults;

  public CatalogSnapshot(
      long version, long revision, Map<TableId, SearchIndex> indexes, Map<TableId, String> faults) {
    this.version = version;
    this.revision = revision;
    this.indexes = Map.copyOf(indexes);
    this.sorted = Collections.unmodifiableCollection(new TreeMap<>(indexes).values());
    this.faults = Collections.unmodifiableSortedMap(new TreeMap<>(faults));
  }

  /** Rises with every change that this gateway sees, including changes to the indexed tables. */
  public long version() {
    return version;
  }

  /** Rises with every stored change, and means the same on every gateway of the group. */
  public long revision() {
    return revision;
  }

  /** The table's index, if it has one that works. */
  public Optional<SearchIndex> find(TableId table) {
    return Optional.ofNullable(indexes.get(table));
  }

  /** The indexes that work, in the order of their tables' names. */
  public Collection<SearchIndex> indexes() {
    return sorted;
  }

  /** For an index that is defined but cannot be used: the reason and the remedy, for its user. */
  public Optional<String> fault(TableId table) {
    return Optional.ofNullable(faults.get(table));
  }

  public SortedMap<TableId, String> faults() {
    return faults;
  }

  /** Whether the table has an index, working or not. */
  public boolean isDefined(TableId table) {
    return indexes.containsKey(table) || faults.containsKey(table);
  }

  /** The tables that have an index, working or not, in order. */
  public Stream<TableId> tables() {
    return Stream.concat(indexes.keySet().stream(), faults.keySet().stream()).sorted();
  }

  /** What to tell a user when {@link #find} gives nothing. */
  public String whyMissing(TableId table) {
    return fault(table).orElseGet(() -> noIndex(table));
  }

  /** What to tell a user about a table for which no index is defined. */
  public static String noIndex(TableId table) {
    return "Table %s has no search index. Make one with CREATE SEARCH INDEX ON %s"
        .formatted(table, table.asCql());
  }

  boolean hasSameContent(
      long otherRevision, Map<TableId, SearchIndex> working, Map<TableId, String> faulty) {
    return revision == otherRevision && indexes.equals(working) && faults.equals(faulty);
  }
}
