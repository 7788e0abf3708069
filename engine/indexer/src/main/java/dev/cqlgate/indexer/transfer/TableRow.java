package dev.cqlgate.indexer.transfer;

import dev.cqlgate.schema.document.DocumentMapper.RowCells;
import dev.cqlgate.types.RowKey;

/**
 * A row as Cassandra held it at one moment.
 *
 * @param key canonical
 * @param hasRegularCell whether a selected cell keeps the row in existence
 * @param hasUntimedCell whether it has a cell whose TTL could not be selected
 */
record TableRow(
    RowKey key, RowCells cells, Expiry expiry, boolean hasRegularCell, boolean hasUntimedCell) {
  TableRow expiringBy(Expiry other) {
    return new TableRow(key, cells, expiry.orSooner(other), hasRegularCell, hasUntimedCell);
  }
}
