package dev.cqlgate.indexer.scan;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.InternalTable;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The Cassandra table {@code scans}, which holds the checkpoints of scans. */
@ThreadSafe
public final class ScanTable implements ScanCheckpointStore {
  /**
   * Rows expire and are never deleted, since no gateway can know that it is the last to need one.
   */
  private static final Duration RETENTION = Duration.ofDays(90);

  private static final String NAME = "scans";
  private static final int FORMAT = 1;

  private final CqlSession session;
  private final String table;

  public ScanTable(CqlSession session, CatalogKeyspace keyspace) {
    keyspace.ensureTable(
        session,
        new InternalTable(
            NAME,
            List.of(
                "name text", "format int", "job uuid", "next_token bigint", "not_before timestamp"),
            "name",
            "default_time_to_live = " + RETENTION.toSeconds()));

    this.session = session;
    this.table = keyspace.qualify(NAME);
  }

  @Override
  public boolean has(String name) {
    return row(name).isPresent();
  }

  @Override
  public Optional<ScanCheckpoint> read(String name) {
    return row(name)
        .filter(row -> row.getInt("format") == FORMAT)
        .map(
            row ->
                new ScanCheckpoint(
                    requireNonNull(row.getUuid("job")),
                    row.getLong("next_token"),
                    requireNonNull(row.getInstant("not_before"))));
  }

  @Override
  public void write(String name, ScanCheckpoint checkpoint) {
    String insert =
        "INSERT INTO "
            + table
            + " (name, format, job, next_token, not_before) VALUES (?, ?, ?, ?, ?)";
    DowngradingRequests.atQuorum(
        session,
        SimpleStatement.newInstance(
            insert,
            name,
            FORMAT,
            checkpoint.job(),
            checkpoint.nextToken(),
            checkpoint.notBefore()));
  }

  private Optional<Row> row(String name) {
    String select = "SELECT format, job, next_token, not_before FROM " + table + " WHERE name = ?";
    return Optional.ofNullable(
        DowngradingRequests.atQuorum(session, SimpleStatement.newInstance(select, name)).one());
  }
}
