package dev.cqlgate.indexer.rows;

import dev.cqlgate.types.RowKey;
import java.util.List;
import java.util.Map;

/**
 * The result of a read by key. A key that is neither in {@code rows} nor unreadable has no row.
 *
 * @param downgraded the keys that were read without some replica, which may hold a newer write
 * @param unreadable the keys that Cassandra fails to read, each with the reason
 */
public record ReadResult(
    Map<RowKey, TableRow> rows, List<RowKey> downgraded, Map<RowKey, String> unreadable) {}
