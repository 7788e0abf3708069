package dev.cqlgate.indexer.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.indexer.transfer.Ring;
import dev.cqlgate.indexer.transfer.Scope;
import dev.cqlgate.indexer.work.BoundedExecutor;
import dev.cqlgate.indexer.work.WorkerPool;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.lifecycle.AfterProperty;

class RingScanTest {
  private final WorkerPool workers = new WorkerPool();
  private final BoundedExecutor crew = new BoundedExecutor(workers, 4);

  @AfterProperty
  void stop() {
    workers.close();
  }

  @Property(tries = 200, seed = "4")
  void slicesCoverTheRestOfTheRingExactlyOnce(
      @ForAll @LongRange(min = Ring.FIRST) long first,
      @ForAll @LongRange(max = 500_000) long rows) {
    NavigableSet<Scope.Tokens> slices =
        new ConcurrentSkipListSet<>(Comparator.comparingLong(Scope.Tokens::first));

    new RingScan(first, rows)
        .run(crew, slice -> assertThat(slices.add(slice)).isTrue(), token -> {});

    long next = first;
    for (Scope.Tokens slice : slices) {
      assertThat(slice.first()).isEqualTo(next).isLessThanOrEqualTo(slice.last());
      next = slice.last() + 1;
    }
    assertThat(slices.last().last()).isEqualTo(Ring.LAST);
  }

  @Example
  void neverResumesPastASliceThatFailed() {
    AtomicLong reached = new AtomicLong(Ring.FIRST);
    RingScan scan = new RingScan(Ring.FIRST, 1_000_000);

    assertThatThrownBy(() -> scan.run(crew, RingScanTest::failInTheMiddle, reached::set))
        .hasMessage("failed");

    assertThat(reached.get()).isNegative().isGreaterThan(Ring.FIRST / 2);
  }

  private static void failInTheMiddle(Scope.Tokens slice) {
    if (slice.first() <= 0 && slice.last() >= 0) {
      throw new IllegalStateException("failed");
    }
  }
}
