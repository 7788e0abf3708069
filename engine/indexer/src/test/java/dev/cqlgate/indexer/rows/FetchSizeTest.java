package dev.cqlgate.indexer.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FetchSizeTest {
  private final FetchSize size = new FetchSize(5000, new ReentrantLock());

  @Test
  void shrinksAtOnceForLargeRowsAndGrowsBackByDoubling() {
    size.observe(10, 10L * FetchSize.BYTES);
    assertThat(size.rows()).isOne();

    size.observe(1, 100);
    assertThat(size.rows()).isEqualTo(2);
    for (int i = 0; i < 20; i++) {
      size.observe(1, 100);
    }
    assertThat(size.rows()).isEqualTo(1000);
  }

  @Test
  void handsTheItemsOfAnOverflowingFetchOverAgainInSmallerOnes() {
    List<List<String>> fetched = new ArrayList<>();

    size.split(
        List.of("a", "b", "c"),
        fetch -> {
          size.observe(fetch.size(), 3L * FetchSize.BYTES * fetch.size());
          if (fetch.size() > 1) {
            throw new FetchSize.Overflow();
          }
          fetched.add(fetch);
        });

    assertThat(fetched).containsExactly(List.of("a"), List.of("b"), List.of("c"));
  }

  @Test
  void anOverflowShrinksTheFetchThoughOtherThreadsKeepFindingSmallRows() {
    List<Integer> items = IntStream.range(0, 3000).boxed().toList();
    List<Integer> fetched = new ArrayList<>();

    size.split(
        items,
        fetch -> {
          IntStream.range(0, 20).forEach(other -> size.observe(1, 100));
          if (fetch.size() > 1 && fetch.contains(2500)) {
            throw new FetchSize.Overflow();
          }
          fetched.addAll(fetch);
        });

    assertThat(fetched).isEqualTo(items);
  }
}
