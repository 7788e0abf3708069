package dev.cqlgate.indexer.transfer;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.catalog.OwnTable;
import dev.cqlgate.indexer.cassandra.DowngradingRequests;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * The Cassandra table of how far long scans have come, from which any gateway can resume one. It
 * also holds the versions of the {@link Sentinels}, each in the place of a token.
 */
public final class ScanTable {
  /** Rows are never deleted, since no gateway can know that it is the last to need one. */
  private static final Duration KEPT = Duration.ofDays(90);

  private static final String NAME = "scans";
  private static final int FORMAT = 1;

  private final CqlSession session;
  private final String table;

  /**
   * The state of a scan.
   *
   * @param job tells one scan from another of the same name
   * @param nextToken every partition before it is finished with
   * @param notBefore when the scan is due
   */
  public record Bookmark(UUID job, long nextToken, Instant notBefore) {}

  public ScanTable(CqlSession session, CatalogKeyspace keyspace) {
    keyspace.ensureTable(
        session,
        new OwnTable(
            NAME,
            List.of(
                "name text", "format int", "job uuid", "next_token bigint", "not_before timestamp"),
            "name",
            "default_time_to_live = " + KEPT.toSeconds()));

    this.session = session;
    this.table = keyspace.qualify(NAME);
  }

  /** Whether a scan of this name has begun. A build has the name of its collection. */
  public boolean has(String name) {
    return row(name).isPresent();
  }

  /** Empty also for a bookmark of another format: the scan then starts from the beginning. */
  public Optional<Bookmark> read(String name) {
    return row(name)
        .filter(row -> row.getInt("format") == FORMAT)
        .map(
            row ->
                new Bookmark(
                    requireNonNull(row.getUuid("job")),
                    row.getLong("next_token"),
                    requireNonNull(row.getInstant("not_before"))));
  }

  public void write(String name, Bookmark bookmark) {
    String insert =
        "INSERT INTO "
            + table
            + " (name, format, job, next_token, not_before) VALUES (?, ?, ?, ?, ?)";
    DowngradingRequests.atQuorum(
        session,
        SimpleStatement.newInstance(
            insert, name, FORMAT, bookmark.job(), bookmark.nextToken(), bookmark.notBefore()));
  }

  /** Zero where there is no record. */
  long sentinelVersion(String collection, String id) {
    return read(collection + "/" + id).map(Bookmark::nextToken).orElse(0L);
  }

  void recordSentinel(String collection, String id, long version) {
    write(collection + "/" + id, new Bookmark(new UUID(0, 0), version, Instant.now()));
  }

  private Optional<Row> row(String name) {
    String select = "SELECT format, job, next_token, not_before FROM " + table + " WHERE name = ?";
    return Optional.ofNullable(
        DowngradingRequests.atQuorum(session, SimpleStatement.newInstance(select, name)).one());
  }
}
