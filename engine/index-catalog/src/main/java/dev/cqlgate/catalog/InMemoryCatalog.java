package dev.cqlgate.catalog;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.schema.IndexDefaults;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.compile.IndexCompiler;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.schema.generate.IndexRequest;
import dev.cqlgate.schema.generate.ResourceGenerator;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A catalog in memory, for tests of the modules that use one. */
@ThreadSafe
public final class InMemoryCatalog implements IndexCatalog {
  private final List<Consumer<CatalogSnapshot>> listeners = new CopyOnWriteArrayList<>();
  private volatile CatalogSnapshot snapshot = CatalogSnapshot.EMPTY;

  /** Replaces all indexes by those of these tables, with generated schemas. */
  public InMemoryCatalog index(TableShape... tables) {
    replaceAll(Stream.of(tables).map(InMemoryCatalog::indexOf).toArray(SearchIndex[]::new));
    return this;
  }

  /** Replaces all indexes by these. */
  public synchronized void replaceAll(SearchIndex... defined) {
    Map<TableId, SearchIndex> indexes =
        Stream.of(defined).collect(Collectors.toMap(SearchIndex::table, index -> index));
    snapshot =
        new CatalogSnapshot(snapshot.version() + 1, snapshot.revision() + 1, indexes, Map.of());
    listeners.forEach(listener -> listener.accept(snapshot));
  }

  @Override
  public CatalogSnapshot snapshot() {
    return snapshot;
  }

  @Override
  public void addListener(Consumer<CatalogSnapshot> listener) {
    listeners.add(listener);
  }

  @Override
  public void refresh() {}

  @Override
  public boolean isStoreBehind() {
    return false;
  }

  private static SearchIndex indexOf(TableShape table) {
    IndexResources resources =
        ResourceGenerator.generate(table, IndexRequest.PLAIN, IndexDefaults.STANDARD).resources();
    IndexSchema schema = IndexCompiler.compile(table, resources, TypeMapping.VERSION_2).schema();
    Generation serving =
        new Generation(
            table.id().name(), true, schema, new DocumentMapper(schema), Optional.empty());
    return new SearchIndex(table, serving, Optional.empty(), Optional.empty());
  }
}
