package dev.cqlgate.bench;

import dev.cqlgate.bench.Corpus.Article;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** How fast rows become searchable, beside a client that feeds Solr itself. */
record IndexingContests(Testbed testbed, int rows) {
  /**
   * The same rows again and again would cost the gateway no indexing, so each round has new ones.
   */
  Contest sustainedWrites() {
    return new Contest("Indexed writes, until searchable", 0.6)
        .with("Client writes to both", writingToBoth())
        .with(Contest.GATEWAY, writingThroughGateway());
  }

  Contest build() {
    Articles table = Articles.filled(testbed.cassandra, "built", rows);
    BaselineIndex baseline = new BaselineIndex(testbed.solr, table.name());
    return new Contest("Index build", 1.0)
        .with(
            "Scan with batched adds",
            () -> {
              baseline.drop();
              long startedNanos = System.nanoTime();
              baseline.create();
              baseline.fill(testbed.cassandra, table);
              Sample sample = Sample.ofBulk(rows, startedNanos);
              Checks.expect("The documents", (long) rows, baseline.searchable());
              baseline.drop();
              return sample;
            })
        .with(Contest.GATEWAY, () -> build(testbed, table, rows));
  }

  /** Times CREATE SEARCH INDEX until the COMMIT behind it returns, and leaves the index there. */
  static Sample build(Testbed testbed, Articles table, int rows) {
    table.dropIndex(testbed.gateway);
    long startedNanos = System.nanoTime();
    table.index(testbed.gateway);
    Sample sample = Sample.ofBulk(rows, startedNanos);
    Checks.expect("The documents", (long) rows, table.searchable(testbed.gateway));
    return sample;
  }

  private Supplier<Sample> writingThroughGateway() {
    Articles table = Articles.empty(testbed.gateway, "written");
    table.index(testbed.gateway);
    var writer = table.writer(testbed.gateway);
    AtomicInteger written = new AtomicInteger();
    return () -> {
      List<Article> articles = nextArticles(written);
      long startedNanos = System.nanoTime();
      Load.times(articles.size(), Articles.WRITES_IN_FLIGHT, i -> writer.apply(articles.get(i)));
      table.commit(testbed.gateway);
      Sample sample = Sample.ofBulk(articles.size(), startedNanos);
      Checks.expect("The documents", written.longValue(), table.searchable(testbed.gateway));
      return sample;
    };
  }

  private Supplier<Sample> writingToBoth() {
    Articles table = Articles.empty(testbed.cassandra, "written_by_hand");
    BaselineIndex baseline = new BaselineIndex(testbed.solr, table.name());
    baseline.drop();
    baseline.create();
    var writer = table.writer(testbed.cassandra);
    AtomicInteger written = new AtomicInteger();
    return () -> {
      List<Article> articles = nextArticles(written);
      BlockingQueue<Article> stored = new LinkedBlockingQueue<>();
      long startedNanos = System.nanoTime();
      CompletableFuture<Void> fed =
          CompletableFuture.runAsync(() -> feed(baseline, stored, articles.size()));
      Load.times(
          articles.size(),
          Articles.WRITES_IN_FLIGHT,
          i -> writer.apply(articles.get(i)).thenRun(() -> stored.add(articles.get(i))));
      fed.join();
      Sample sample = Sample.ofBulk(articles.size(), startedNanos);
      Checks.expect("The documents", written.longValue(), baseline.searchable());
      return sample;
    };
  }

  private static void feed(BaselineIndex index, BlockingQueue<Article> stored, int count) {
    for (int left = count; left > 0; ) {
      Article next = stored.poll();
      if (next == null) {
        Pause.millis(5);
      } else {
        index.add(next);
        left--;
      }
    }
    index.commit();
  }

  private List<Article> nextArticles(AtomicInteger written) {
    int first = written.getAndAdd(rows / 2);
    return IntStream.range(first, written.get()).mapToObj(Corpus::article).toList();
  }
}
