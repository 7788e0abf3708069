package dev.cqlgate.gateway.cql.routing;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.metadata.Metadata;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.types.TableId;
import dev.cqlgate.types.TableShape;
import java.util.Optional;
import java.util.Set;

/**
 * What a prepared search depends on: the table's columns, which make its result, and Cassandra's
 * own indexes, which decide whether Cassandra would now answer it.
 */
record TableVersion(Optional<TableShape> indexedShape, Set<CqlIdentifier> cassandraIndexes) {
  static TableVersion of(TableId table, CatalogSnapshot indexes, Metadata schema) {
    return new TableVersion(
        indexes.find(table).map(SearchIndex::shape),
        schema
            .getKeyspace(CqlIdentifier.fromInternal(table.keyspace()))
            .flatMap(keyspace -> keyspace.getTable(CqlIdentifier.fromInternal(table.name())))
            .map(known -> known.getIndexes().keySet())
            .orElse(Set.of()));
  }
}
