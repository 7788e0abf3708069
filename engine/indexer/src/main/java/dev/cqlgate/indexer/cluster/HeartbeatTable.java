package dev.cqlgate.indexer.cluster;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.BoundStatement;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.InternalTable;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The Cassandra table {@code gateways}. It is one partition, so a read sees all heartbeats at once.
 */
@ThreadSafe
public final class HeartbeatTable implements HeartbeatStore {
  private static final String NAME = "gateways";
  private static final Duration TIMEOUT = Duration.ofSeconds(8);

  private final CqlSession session;
  private final PreparedStatement select;
  private final PreparedStatement insert;
  private final PreparedStatement delete;

  public HeartbeatTable(CqlSession session, CatalogKeyspace keyspace) {
    // Tombstones need not be kept long: a deleted row that reappears is only removed again.
    keyspace.ensureTable(
        session,
        new InternalTable(
            NAME,
            List.of("part int", "host_id uuid", "report text"),
            "part, host_id",
            "gc_grace_seconds = 3600"));
    String table = keyspace.qualify(NAME);
    this.session = session;
    select =
        session.prepare(
            "SELECT host_id, report, WRITETIME(report) FROM " + table + " WHERE part = 0");
    insert = session.prepare("UPDATE " + table + " SET report = ? WHERE part = 0 AND host_id = ?");
    delete = session.prepare("DELETE FROM " + table + " WHERE part = 0 AND host_id = ?");
  }

  @Override
  public List<StoredHeartbeat> read() {
    List<StoredHeartbeat> entries = new ArrayList<>();
    for (Row row : execute(select.bind()).currentPage()) {
      Heartbeat heartbeat = Heartbeat.parse(requireNonNull(row.getString(1)));
      entries.add(new StoredHeartbeat(requireNonNull(row.getUuid(0)), heartbeat, row.getLong(2)));
    }
    return entries;
  }

  @Override
  public void write(StoredHeartbeat entry) {
    execute(
        insert
            .bind(entry.heartbeat().toJson(), entry.hostId())
            .setQueryTimestamp(entry.writeTimeMicros()));
  }

  @Override
  public void remove(Peer peer) {
    execute(delete.bind(peer.hostId()).setQueryTimestamp(peer.writeTimeMicros()));
  }

  private AsyncResultSet execute(BoundStatement statement) {
    return DowngradingRequests.atQuorum(session, statement.setTimeout(TIMEOUT));
  }
}
