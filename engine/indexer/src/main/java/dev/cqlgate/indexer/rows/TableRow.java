package dev.cqlgate.indexer.rows;

import dev.cqlgate.schema.document.DocumentMapper.RowCells;
import dev.cqlgate.types.RowKey;

/**
 * A row as Cassandra held it at one moment.
 *
 * @param key canonical
 * @param hasRegularCell whether the read showed a regular cell, which keeps the row alive
 * @param hasUntimedCell whether it has a cell whose TTL could not be selected
 */
public record TableRow(
    RowKey key, RowCells cells, Expiry expiry, boolean hasRegularCell, boolean hasUntimedCell) {
  TableRow expiringBy(Expiry other) {
    return new TableRow(key, cells, expiry.orSooner(other), hasRegularCell, hasUntimedCell);
  }
}
