package dev.cqlgate.indexer.work;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.fake.ManualScheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CoalescerTest {
  private final ManualScheduler scheduler = new ManualScheduler();
  private final List<CompletableFuture<Integer>> duringFirstCall = new ArrayList<>();
  private final Coalescer<String, Integer> coalescer = new Coalescer<>(this::call, scheduler);
  private int calls;

  @Test
  void requestsDuringACallShareTheNextOne() {
    CompletableFuture<Integer> first = coalescer.request("pets");

    scheduler.runDueTasks();

    assertThat(first).isCompletedWithValue(1);
    assertThat(duringFirstCall).map(request -> request.getNow(0)).containsExactly(2, 2);
  }

  @Test
  void aFailedCallFailsItsRequestsAndNoLaterOne() {
    CompletableFuture<Integer> failed = coalescer.request("");
    scheduler.runDueTasks();
    CompletableFuture<Integer> later = coalescer.request("pets");
    scheduler.runDueTasks();

    assertThat(failed).isCompletedExceptionally();
    assertThat(later).isCompletedWithValue(1);
  }

  private int call(String key) {
    if (key.isEmpty()) {
      throw new IllegalArgumentException();
    }
    if (++calls == 1) {
      duringFirstCall.add(coalescer.request(key));
      duringFirstCall.add(coalescer.request(key));
    }
    return calls;
  }
}
