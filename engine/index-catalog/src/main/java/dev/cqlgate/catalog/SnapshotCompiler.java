package dev.cqlgate.catalog;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Compiles stored definitions against their tables, each only when it changes. Not thread-safe:
 * {@link LiveCatalog}'s lock guards it.
 */
final class SnapshotCompiler {
  private record Source(
      IndexResources resources, TypeMapping mapping, TableShape shape, boolean predatesHandlers) {}

  private record Compiled(IndexSchema schema, DocumentMapper mapper) {}

  /**
   * The indexes of one state.
   *
   * @param complete false while a table is neither known to the driver nor certainly dropped
   */
  record Result(Map<TableId, SearchIndex> indexes, Map<TableId, String> faults, boolean complete) {}

  private final TableShapes shapes;
  private final ServiceGrants grants;
  private Map<Source, Compiled> compiled = Map.of();

  SnapshotCompiler(TableShapes shapes, ServiceGrants grants) {
    this.shapes = shapes;
    this.grants = grants;
  }

  Result compile(StoredState state, CatalogSnapshot previous) {
    Map<TableId, SearchIndex> indexes = new HashMap<>();
    Map<TableId, String> faults = new HashMap<>(state.unreadable());
    Map<Source, Compiled> used = new HashMap<>();
    boolean complete = true;
    for (Definition definition : state.definitions().values()) {
      if (definition.active().isEmpty()) {
        continue;
      }
      TableId table = definition.table();
      Optional<TableShape> shape = shapes.find(table).filter(definition::belongsTo);
      if (shape.isEmpty() && !shapes.isCertainlyDropped(table, definition.tableUuid())) {
        // The driver may have asked a node that lags. Writes must still be journalled meanwhile.
        shape = previous.find(table).map(SearchIndex::shape).filter(definition::belongsTo);
        complete &= shape.isPresent();
      }
      try {
        shape
            .map(found -> index(found, definition.active().get(), used))
            .ifPresent(
                index ->
                    permissionFault(index)
                        .ifPresentOrElse(
                            fault -> faults.put(table, fault), () -> indexes.put(table, index)));
      } catch (SchemaException e) {
        faults.put(table, fault(table, e));
      }
    }
    compiled = used;
    return new Result(indexes, faults, complete);
  }

  private SearchIndex index(TableShape shape, ActiveIndex stored, Map<Source, Compiled> used) {
    return new SearchIndex(
        shape,
        generation(shape, stored.serving(), used),
        stored.filling().map(filling -> generation(shape, filling, used)),
        stored.reindexNotice(shape.id()));
  }

  private Generation generation(
      TableShape shape, StoredGeneration stored, Map<Source, Compiled> used) {
    Configuration configuration = stored.configuration();
    Compiled result =
        used.computeIfAbsent(
            new Source(
                configuration.resources(),
                configuration.mapping(),
                shape,
                configuration.predatesHandlers()),
            source -> {
              Compiled known = compiled.get(source);
              if (known != null) {
                return known;
              }
              IndexSchema schema = configuration.compile(shape).schema();
              // Such a collection lacks the fields of suggesters, and would reject a child document
              // with one.
              IndexSchema written =
                  source.predatesHandlers ? schema.withHandlers(DeclaredHandlers.NONE) : schema;
              return new Compiled(schema, new DocumentMapper(written));
            });
    return new Generation(
        stored.collection(),
        stored.created(),
        result.schema(),
        result.mapper(),
        stored.build(),
        configuration.predatesHandlers());
  }

  /** A column can be given a mask long after its index was made. */
  private Optional<String> permissionFault(SearchIndex index) {
    return grants
        .missingUnmask(index.newest().schema())
        .map(
            missing ->
                "%s Then run RELOAD SEARCH INDEX ON %s.".formatted(missing, index.table().asCql()));
  }

  private static String fault(TableId table, SchemaException cause) {
    return ("The search index on %s no longer fits its table. Undo the change to the table, or mend"
            + " the schema with ALTER SEARCH INDEX SCHEMA and then RELOAD SEARCH INDEX ON %s. %s")
        .formatted(table, table.asCql(), cause.getMessage());
  }
}
