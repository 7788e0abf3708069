package dev.cqlgate.indexer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.indexer.FakeGroup.Node;
import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.indexer.verify.Findings;
import dev.cqlgate.indexer.work.WorkerPool;
import dev.cqlgate.types.RowKey;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The waits that block a thread, and commits that race with each other, on the real pool. */
@Timeout(120)
class ThreadedIndexingTest {
  private final WorkerPool workers = new WorkerPool();
  private FakeGroup group;

  @BeforeEach
  void start(@TempDir Path folder) {
    group = new FakeGroup(folder, workers, Clock.SYSTEM);
  }

  @AfterEach
  void stop() {
    workers.close();
    group.close();
  }

  @Test
  void aCommitWaitsForTheBuildOnWhicheverGatewayRunsIt() {
    List<Node> gateways = List.of(group.startGateway(), group.startGateway());
    IntStream.range(0, 20).forEach(sensor -> group.table.put(Readings.key(sensor, 0), sensor));

    group.catalog.replaceAll(Readings.index(Optional.of(new UUID(0, 1))));

    for (Node gateway : gateways) {
      gateway.commit().join();
      group.assertSearchableDocumentsMatchRows();
    }
  }

  @Test
  void eachOfManyConcurrentCommitsCoversTheWriteBeforeIt() {
    group.catalog.replaceAll(Readings.index(Optional.empty()));
    Node gateway = group.startGateway();

    List<CompletableFuture<Void>> clients =
        IntStream.range(0, 4)
            .mapToObj(
                sensor ->
                    CompletableFuture.runAsync(() -> writeAndCommit(gateway, sensor), workers))
            .toList();

    clients.forEach(CompletableFuture::join);
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aVerificationRepairsWritesThatBypassedTheGateway() {
    group.catalog.replaceAll(Readings.index(Optional.empty()));
    Node gateway = group.startGateway();
    group.write(gateway, Readings.key(1, 1), 1);
    group.write(gateway, Readings.key(2, 2), 1);
    gateway.commit().join();
    group.table.put(Readings.key(1, 1), 2);
    group.table.delete(Readings.key(2, 2));
    group.table.put(Readings.key(3, 3), 1);

    Findings findings = gateway.verifier().verify(Readings.ID, true, progress -> {});

    assertThat(findings)
        .extracting(Findings::stale, Findings::extra, Findings::missing, Findings::repaired)
        .containsExactly(1L, 1L, 1L, 3L);
    group.assertSearchableDocumentsMatchRows();
  }

  private void writeAndCommit(Node gateway, int sensor) {
    for (int hour = 0; hour < 50; hour++) {
      RowKey key = Readings.key(sensor, hour);
      group.write(gateway, key, 1);
      gateway.commit().join();
      synchronized (group.solr) {
        assertThat(group.solr.shard().searchableDocuments().get(0)).containsKey(key.solrId());
      }
    }
  }
}
