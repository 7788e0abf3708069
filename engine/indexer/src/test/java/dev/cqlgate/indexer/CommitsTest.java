package dev.cqlgate.indexer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.indexer.work.WorkerPool;
import dev.cqlgate.types.TableId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CommitsTest {
  private static final TableId PETS = new TableId("shop", "pets");
  private static final Duration PATIENT = Duration.ofMinutes(1);

  private final WorkerPool workers = new WorkerPool();
  private final BlockingQueue<FakeAttempt> begun = new LinkedBlockingQueue<>();
  private final Commits commits =
      new Commits(
          table -> {
            FakeAttempt attempt = new FakeAttempt();
            begun.add(attempt);
            return attempt;
          },
          workers);

  private static final class FakeAttempt implements Commits.Attempt {
    final CompletableFuture<Void> abandoned = new CompletableFuture<>();
    volatile boolean done;

    @Override
    public boolean isDone() {
      return done;
    }

    @Override
    public String obstacle() {
      return "Solr is busy";
    }

    @Override
    public void abandon() {
      abandoned.complete(null);
    }
  }

  @AfterEach
  void close() {
    workers.close();
  }

  @Test
  void thoseWhoAskDuringACommitShareTheNext() throws InterruptedException {
    CompletableFuture<Void> early = commits.commit(PETS, PATIENT);
    FakeAttempt first = begun.take();
    List<CompletableFuture<Void>> late =
        Stream.generate(() -> commits.commit(PETS, PATIENT)).limit(1000).toList();

    first.done = true;
    early.join();
    FakeAttempt second = begun.take();
    assertThat(late).noneMatch(CompletableFuture::isDone);

    second.done = true;
    late.forEach(CompletableFuture::join);
    assertThat(begun).isEmpty();
  }

  @Test
  void aCommitThatNobodyWaitsForIsGivenUp() throws InterruptedException {
    CompletableFuture<Void> impatient = commits.commit(PETS, Duration.ofSeconds(1));
    FakeAttempt attempt = begun.take();

    assertThatThrownBy(impatient::join)
        .hasMessageContainingAll("shop.pets", "within 1 s", "Solr is busy.");
    attempt.abandoned.join();
  }
}
