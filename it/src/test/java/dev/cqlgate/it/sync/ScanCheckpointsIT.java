package dev.cqlgate.it.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.catalog.CatalogKeyspace;
import dev.cqlgate.indexer.scan.ScanCheckpoint;
import dev.cqlgate.indexer.scan.ScanTable;
import dev.cqlgate.it.fixture.Backends;
import java.time.Instant;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The stored form of the checkpoints from which scans resume. */
class ScanCheckpointsIT {
  private final CqlSession session = Backends.plain().session();
  private final String keyspace = Backends.plain().newKeyspace();

  @AfterEach
  void dropKeyspace() {
    session.execute("DROP KEYSPACE " + keyspace);
  }

  @Test
  void readsTheFirstFormatAndStartsAfreshOnALaterOne() {
    ScanTable checkpoints = new ScanTable(session, new CatalogKeyspace(keyspace, 1));
    Table scans = new Table(session, keyspace + ".scans");
    UUID job = UUID.fromString("7c9e6679-7425-40de-944b-e07fc1f90ae7");
    String insert =
        "INSERT INTO $T (name, format, job, next_token, not_before) VALUES (?, ?, ?, -42, 1000)";
    scans.run(insert, "first", 1, job);
    scans.run(insert, "later", 2, job);

    assertThat(checkpoints.read("first"))
        .contains(new ScanCheckpoint(job, -42, Instant.ofEpochSecond(1)));
    assertThat(checkpoints.read("later")).isEmpty();
    assertThat(checkpoints.has("later")).isTrue();
  }
}
