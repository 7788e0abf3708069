package dev.cqlgate.bench;

import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import dev.cqlgate.bench.Corpus.Article;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The time from when a write is due until a search finds it, with no COMMIT. */
record Freshness(Testbed testbed, Duration duration) {
  private static final long WRITE_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(1) / 1000;
  private static final int POLL_MILLIS = 50;
  private static final double TARGET_SECONDS = 2;

  Figure measure() {
    int count = (int) (duration.toNanos() / WRITE_INTERVAL_NANOS);
    delays(count / 3); // the warm-up
    double[] seconds = delays(count);
    Arrays.sort(seconds);
    double p99 = seconds[count * 99 / 100];
    return new Figure(
        "Write to searchable, at 1,000 writes a second",
        "p50 %.2f s, p99 %.2f s".formatted(seconds[count / 2], p99),
        "p99 under 2 s",
        p99 < TARGET_SECONDS);
  }

  private double[] delays(int count) {
    Articles table = Articles.empty(testbed.gateway, "fresh");
    table.index(testbed.gateway);
    long startedNanos = System.nanoTime();
    CompletableFuture<Void> writing =
        CompletableFuture.runAsync(() -> write(table, count, startedNanos));
    double[] seconds = watch(table, count, startedNanos, writing);
    table.drop(testbed.gateway);
    return seconds;
  }

  /** The price is the write's number, so that a range finds those not yet seen. */
  private void write(Articles table, int count, long startedNanos) {
    var writer = table.writer(testbed.gateway);
    List<CompletableFuture<?>> writes = new ArrayList<>();
    for (int id = 0; id < count; id++) {
      Article article = Corpus.article(id);
      LockSupport.parkNanos(startedNanos + id * WRITE_INTERVAL_NANOS - System.nanoTime());
      writes.add(
          writer
              .apply(new Article(id, article.category(), id, article.body()))
              .toCompletableFuture());
    }
    writes.forEach(CompletableFuture::join);
  }

  private double[] watch(
      Articles table, int count, long startedNanos, CompletableFuture<Void> writing) {
    PreparedStatement search =
        testbed.gateway.prepare(table.cql("SELECT id FROM %s WHERE solr_query = ? LIMIT " + count));
    double[] seconds = new double[count];
    BitSet seen = new BitSet();
    while (seen.cardinality() < count && !writing.isCompletedExceptionally()) {
      String unseen =
          "{\"q\": \"price:[%d TO *]\", \"distrib.singlePass\": true}"
              .formatted(seen.nextClearBit(0));
      for (Row row : testbed.gateway.execute(search.bind(unseen))) {
        int id = row.getInt(0);
        if (!seen.get(id)) {
          seen.set(id);
          seconds[id] = (System.nanoTime() - startedNanos - id * WRITE_INTERVAL_NANOS) / 1e9;
        }
      }
      Pause.millis(POLL_MILLIS);
    }
    writing.join();
    return seconds;
  }
}
