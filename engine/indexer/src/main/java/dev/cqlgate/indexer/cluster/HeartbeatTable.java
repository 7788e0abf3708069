package dev.cqlgate.indexer.cluster;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.BoundStatement;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.OwnTable;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** The Cassandra table of reports: one partition, so that a read sees them all at one moment. */
final class HeartbeatTable {
  private static final String NAME = "gateways";
  private static final Duration TIMEOUT = Duration.ofSeconds(8);

  private final CqlSession session;
  private final PreparedStatement select;
  private final PreparedStatement insert;
  private final PreparedStatement delete;

  /** A report and its write time in microseconds. */
  record Entry(UUID hostId, Heartbeat report, long stamp) {}

  HeartbeatTable(CqlSession session, CatalogKeyspace keyspace) {
    // A deleted row that comes back is only given up again, so tombstones need not be kept long.
    keyspace.ensureTable(
        session,
        new OwnTable(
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

  List<Entry> read() {
    List<Entry> entries = new ArrayList<>();
    for (Row row : execute(select.bind()).currentPage()) {
      Heartbeat report = Heartbeat.parse(requireNonNull(row.getString(1)));
      entries.add(new Entry(requireNonNull(row.getUuid(0)), report, row.getLong(2)));
    }
    return entries;
  }

  void write(Entry entry) {
    execute(insert.bind(entry.report().toJson(), entry.hostId()).setQueryTimestamp(entry.stamp()));
  }

  /** Removes that very report. A later one from the same gateway stays. */
  void remove(Peer peer) {
    execute(delete.bind(peer.hostId()).setQueryTimestamp(peer.stamp()));
  }

  private AsyncResultSet execute(BoundStatement statement) {
    return DowngradingRequests.atQuorum(session, statement.setTimeout(TIMEOUT));
  }
}
