package dev.cqlgate.indexer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.indexer.FakeGroup.Node;
import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.indexer.dirty.PendingWrite;
import dev.cqlgate.indexer.dirty.PendingWrite.Outcome;
import dev.cqlgate.indexer.fake.ManualScheduler;
import dev.cqlgate.indexer.fake.Readings;
import dev.cqlgate.types.RowKey;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * COMMIT SEARCH INDEX through real indexers. Where the clock stands still, no timer can make up for
 * a lost wake-up.
 */
class GroupIndexingTest {
  private static final RowKey ROW = Readings.key(1, 1);

  private final ManualScheduler scheduler = new ManualScheduler();
  private FakeGroup group;
  private Node gateway;

  @BeforeEach
  void start(@TempDir Path folder) {
    group = new FakeGroup(folder, scheduler, scheduler.clock());
    group.catalog.replaceAll(Readings.index(Optional.empty()));
    gateway = group.startGateway();
    scheduler.advance(Duration.ofSeconds(1));
  }

  @AfterEach
  void stop() {
    group.close();
  }

  @Test
  void commitsNeedNoTimeToPass() {
    for (int level = 0; level < 3; level++) {
      group.write(gateway, ROW, level);

      assertThat(commitWithoutTimePassing()).isCompleted();
      group.assertSearchableDocumentsMatchRows();
    }
  }

  @Test
  void aCommitContinuesAsSoonAsAnEarlierWriteInFlightEnds() {
    PendingWrite inFlight = gateway.beginWrite(DirtyMark.of(Readings.ID, Readings.key(2, 2)));
    group.write(gateway, ROW, 1);
    CompletableFuture<Void> commit = commitWithoutTimePassing();
    assertThat(commit).isNotDone();

    inFlight.finish(Outcome.REFUSED);
    scheduler.runDueTasks();

    assertThat(commit).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aWriteWithoutAReplyDelaysACommitForOneSecond() {
    gateway.beginWrite(DirtyMark.of(Readings.ID, Readings.key(2, 2)));
    group.write(gateway, ROW, 1);
    scheduler.advance(Duration.ofMillis(330));
    CompletableFuture<Void> commit = gateway.commit();

    scheduler.advance(Duration.ofMillis(669));
    assertThat(commit).isNotDone();
    scheduler.advance(Duration.ofMillis(1));

    assertThat(commit).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aCommitWaitsForTheWritesOfAnotherGateway() {
    Node other = group.startGateway();
    scheduler.advance(Duration.ofSeconds(2));
    PendingWrite blocking = other.beginWrite(DirtyMark.of(Readings.ID, Readings.key(2, 2)));
    group.write(other, ROW, 1);
    CompletableFuture<Void> commit = gateway.commit();
    scheduler.advance(Duration.ofMillis(700));
    assertThat(commit).isNotDone();
    assertThat(timeoutMessage()).contains("has yet to index 2 writes.");

    blocking.finish(Outcome.REFUSED);
    scheduler.advance(Duration.ofMillis(500));

    assertThat(commit).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aCommitWaitsForTheRescanThatReplacesALostGateway() {
    Node other = group.startGateway();
    scheduler.advance(Duration.ofSeconds(2));
    other.beginWrite(DirtyMark.of(Readings.ID, ROW));
    scheduler.advance(Duration.ofMillis(500));
    group.table.put(ROW, 1);
    other.crash().run();
    CompletableFuture<Void> commit = gateway.commit();

    scheduler.advance(Duration.ofSeconds(25));
    assertThat(commit).isNotDone();
    assertThat(timeoutMessage()).endsWith("has not answered.");
    scheduler.advance(Duration.ofSeconds(10));

    assertThat(commit).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aCommitWaitsForTheRescanThatAWriteRequires() {
    group.table.put(ROW, 1);
    gateway.dirtyRows().append(List.of(DirtyMark.everyRow(Readings.ID))).join();

    assertThat(commitWithoutTimePassing()).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aCommitRestoresDocumentsThatSolrHasLost() {
    group.write(gateway, ROW, 1);
    assertThat(commitWithoutTimePassing()).isCompleted();
    group.solr.shard().wipe();

    CompletableFuture<Void> commit = commitWithoutTimePassing();
    assertThat(commit).isNotDone();
    assertThat(gateway.indexing().searchWarning(Readings.ID).orElseThrow())
        .contains("may be incomplete");
    scheduler.advance(Duration.ofSeconds(3));

    assertThat(commit).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aCommitRetriesSolrAndSaysWhyItWaits() {
    group.write(gateway, ROW, 1);
    group.solr.refuseCommits(true);
    CompletableFuture<Void> commit = commitWithoutTimePassing();
    assertThat(timeoutMessage())
        .isEqualTo(
            "The search index on shop.readings has not caught up within 1 ms. Indexing goes on, so COMMIT again. Progress: Solr is away.");

    group.solr.refuseCommits(false);
    scheduler.advance(Duration.ofMillis(250));

    assertThat(commit).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void aCommitReadsTheLayoutOnceAndRenewsTheSentinelsOfThatLayout() {
    gateway.beginWrite(DirtyMark.of(Readings.ID, Readings.key(2, 2)));
    group.write(gateway, ROW, 1);
    group.solr.splitShard();
    int readsBefore = group.solr.layoutReads();
    CompletableFuture<Void> commit = commitWithoutTimePassing();
    Map<String, Long> beforeUpdate = group.solr.sentinelVersions();

    scheduler.advance(Duration.ofSeconds(1));

    assertThat(commit).isCompleted();
    assertThat(group.solr.layoutReads()).isEqualTo(readsBefore + 1);
    assertThat(beforeUpdate).hasSize(2);
    beforeUpdate.forEach(
        (id, version) -> assertThat(group.solr.sentinelVersions().get(id)).isGreaterThan(version));
  }

  @Test
  void aWaitingCommitFailsWhenItsIndexIsDropped() {
    CompletableFuture<Void> commit = blockedCommit();

    group.catalog.replaceAll();
    scheduler.runDueTasks();

    assertThat(failureOf(commit)).startsWith("Table shop.readings has no search index.");
  }

  @Test
  void waitingCommitsFailWhenTheGatewayStops() {
    List<CompletableFuture<Void>> commits = List.of(blockedCommit(), gateway.commit());

    scheduler.close();

    assertThat(commits)
        .map(GroupIndexingTest::failureOf)
        .containsOnly("Cannot commit the search index on shop.readings. The gateway is stopping.");
  }

  @Test
  void drainingEndsOnceTheWritesAreIndexed() {
    PendingWrite inFlight = gateway.beginWrite(DirtyMark.of(Readings.ID, ROW));
    CompletableFuture<Void> drained = gateway.tables().drain();
    scheduler.runDueTasks();
    assertThat(drained).isNotDone();

    inFlight.finish(Outcome.APPLIED);
    scheduler.runDueTasks();

    assertThat(drained).isCompleted();
  }

  @Test
  void drainingEndsWhenSolrFails() {
    group.solr.loseNextReply(update -> {});
    group.write(gateway, ROW, 1);
    CompletableFuture<Void> drained = gateway.tables().drain();

    scheduler.runDueTasks();

    assertThat(drained).isCompleted();
    assertThat(gateway.tables().find(Readings.ID).orElseThrow().backlog().waiting()).isOne();
  }

  @Test
  void anUpdateThatLandsAfterItsRowWasDeletedIsRemovedByAReread() {
    group.write(gateway, Readings.key(2, 2), 1);
    assertThat(commitWithoutTimePassing()).isCompleted();
    List<Runnable> late = new ArrayList<>();
    group.solr.loseNextReply(late::add);
    group.write(gateway, ROW, 1);
    scheduler.advance(Duration.ofMillis(100));
    group.table.delete(ROW);
    scheduler.advance(Duration.ofSeconds(10));

    assertThat(late).singleElement().satisfies(Runnable::run);
    group.solr.shard().commit();
    assertThat(group.solr.shard().searchableDocuments().get(0)).containsKey(ROW.solrId());
    scheduler.advance(Duration.ofSeconds(30));

    assertThat(commitWithoutTimePassing()).isCompleted();
    group.assertSearchableDocumentsMatchRows();
  }

  @Test
  void theStatusCountsDocumentsAndWaitingMarks() {
    group.write(gateway, ROW, 1);
    assertThat(commitWithoutTimePassing()).isCompleted();
    gateway.beginWrite(DirtyMark.of(Readings.ID, ROW));

    CompletableFuture<IndexStatus> status = gateway.indexing().status(Readings.ID);
    scheduler.runDueTasks();

    assertThat(status.getNow(null))
        .extracting(IndexStatus::state, IndexStatus::documents, IndexStatus::backlog)
        .containsExactly(IndexStatus.State.READY, OptionalLong.of(1), 1L);
  }

  private CompletableFuture<Void> commitWithoutTimePassing() {
    CompletableFuture<Void> commit = gateway.commit();
    scheduler.runDueTasks();
    return commit;
  }

  private CompletableFuture<Void> blockedCommit() {
    gateway.beginWrite(DirtyMark.of(Readings.ID, ROW));
    CompletableFuture<Void> commit = commitWithoutTimePassing();
    assertThat(commit).isNotDone();
    return commit;
  }

  /** Returns the error of a further commit, which times out since no task runs meanwhile. */
  private String timeoutMessage() {
    CompletableFuture<Void> commit = gateway.indexing().commit(Readings.ID, Duration.ofMillis(1));
    commit.exceptionally(failure -> null).join();
    return failureOf(commit);
  }

  private static String failureOf(CompletableFuture<Void> commit) {
    Throwable failure = commit.handle((done, thrown) -> Futures.unwrap(thrown)).getNow(null);
    assertThat(failure).isInstanceOf(IndexingException.class);
    return failure.getMessage();
  }
}
