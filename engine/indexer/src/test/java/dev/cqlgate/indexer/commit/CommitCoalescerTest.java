package dev.cqlgate.indexer.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.fake.ManualScheduler;
import dev.cqlgate.types.TableId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CommitCoalescerTest {
  private static final TableId PETS = new TableId("shop", "pets");

  private final ManualScheduler scheduler = new ManualScheduler();
  private final List<FakeAttempt> attempts = new ArrayList<>();
  private final CommitCoalescer commits =
      new CommitCoalescer(
          table -> {
            attempts.add(new FakeAttempt());
            return attempts.get(attempts.size() - 1);
          },
          scheduler);

  private static final class FakeAttempt implements CommitCoalescer.Attempt {
    final CompletableFuture<Void> result = new CompletableFuture<>();
    boolean abandoned;

    @Override
    public CompletableFuture<Void> start() {
      return result;
    }

    @Override
    public String describeWait() {
      return "Solr is busy";
    }

    @Override
    public void abandon() {
      abandoned = true;
    }
  }

  @Test
  void requestsDuringACommitShareTheNext() {
    CompletableFuture<Void> early = commit();
    List<CompletableFuture<Void>> late = Stream.generate(this::commit).limit(1000).toList();

    attempts.get(0).result.complete(null);
    scheduler.runDueTasks();
    assertThat(early).isCompleted();
    assertThat(late).noneMatch(CompletableFuture::isDone);
    attempts.get(1).result.complete(null);
    scheduler.runDueTasks();

    assertThat(late).allSatisfy(each -> assertThat(each).isCompleted());
    assertThat(attempts).hasSize(2);
  }

  @Test
  void aCommitThatNobodyWaitsForIsAbandonedAndEndsBeforeTheNextBegins() {
    CompletableFuture<Void> first = commit();
    CompletableFuture<Void> second = commit();

    first.cancel(false);
    scheduler.runDueTasks();
    assertThat(attempts).singleElement().matches(attempt -> attempt.abandoned);
    attempts.get(0).result.cancel(false);
    scheduler.runDueTasks();

    assertThat(second).isNotDone();
    assertThat(attempts.get(1).abandoned).isFalse();
  }

  @Test
  void aCommitThatIsGivenUpBeforeItStartsIsAbandonedToo() {
    commits.commit(PETS).done().cancel(false);

    scheduler.runDueTasks();

    assertThat(attempts).singleElement().matches(attempt -> attempt.abandoned);
  }

  private CompletableFuture<Void> commit() {
    CompletableFuture<Void> done = commits.commit(PETS).done();
    scheduler.runDueTasks();
    return done;
  }
}
