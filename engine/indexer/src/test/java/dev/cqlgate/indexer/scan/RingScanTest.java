package dev.cqlgate.indexer.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.indexer.rows.Ring;
import dev.cqlgate.indexer.rows.Scope;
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
  private final BoundedExecutor executor = new BoundedExecutor(workers, 4);

  @AfterProperty
  void stop() {
    workers.close();
  }

  @Property(tries = 200, seed = "4")
  void intervalsCoverTheRestOfTheRingExactlyOnce(
      @ForAll @LongRange(min = Ring.FIRST) long first,
      @ForAll @LongRange(max = 500_000) long rows) {
    NavigableSet<Scope.TokenInterval> intervals =
        new ConcurrentSkipListSet<>(Comparator.comparingLong(Scope.TokenInterval::first));

    new RingScan(first, rows)
        .run(executor, interval -> assertThat(intervals.add(interval)).isTrue(), token -> {});

    long next = first;
    for (Scope.TokenInterval interval : intervals) {
      assertThat(interval.first()).isEqualTo(next).isLessThanOrEqualTo(interval.last());
      next = interval.last() + 1;
    }
    assertThat(intervals.last().last()).isEqualTo(Ring.LAST);
  }

  @Example
  void neverResumesPastAnIntervalThatFailed() {
    AtomicLong reached = new AtomicLong(Ring.FIRST);
    RingScan scan = new RingScan(Ring.FIRST, 1_000_000);

    assertThatThrownBy(() -> scan.run(executor, RingScanTest::failInTheMiddle, reached::set))
        .hasMessage("failed");

    assertThat(reached.get()).isNegative().isGreaterThan(Ring.FIRST / 2);
  }

  private static void failInTheMiddle(Scope.TokenInterval interval) {
    if (interval.first() <= 0 && interval.last() >= 0) {
      throw new IllegalStateException("failed");
    }
  }
}
