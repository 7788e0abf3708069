package dev.cqlgate.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.concurrent.Blocking;
import dev.cqlgate.session.RequestId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BlockingPoolTest {
  @AutoClose private final BlockingPool pool = new BlockingPool("blocking", 1);

  @Test
  void aRouteRunsOnThePoolsThread() {
    HttpCall call =
        new HttpCall(new RequestId("http", 1, 1), "GET", "/", "", null, new byte[0], null);
    HttpRoute route =
        pool.route(
            ignored ->
                HttpReply.text(200, "").withHeader("Thread", Thread.currentThread().getName()));

    assertThat(route.handle(call).join().headers()).containsEntry("Thread", "blocking-1");
  }

  @Test
  void anErrorFailsTheFuture() {
    CompletableFuture<Void> task =
        pool.run(
            () -> {
              throw new StackOverflowError();
            });

    assertThatThrownBy(task::join).hasCauseInstanceOf(StackOverflowError.class);
  }

  @Test
  void aFullQueueRefusesAndClosingEndsEveryTask() {
    CompletableFuture<Void> running = pool.run(() -> Blocking.get(new CompletableFuture<>()));
    List<CompletableFuture<Void>> queued =
        Stream.generate(() -> pool.run(() -> {})).limit(BlockingPool.MAX_QUEUED_TASKS).toList();

    assertThatThrownBy(() -> pool.run(() -> {}).join()).hasMessageContaining("too many");

    pool.close();
    assertThatThrownBy(running::join).hasMessageContaining("stopping");
    assertThat(queued).allMatch(CompletableFuture::isCompletedExceptionally);
    assertThatThrownBy(() -> pool.run(() -> {}).join()).hasMessageContaining("stopping");
  }
}
