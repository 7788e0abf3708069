package dev.cqlgate.bench;

import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** What ten times the rows do to a build and to a full export. */
record Growth(Testbed testbed, int rows) {
  private static final int FACTOR = 10;
  private static final int PAGE_ROWS = 1000;

  /** Single pages are too noisy, so each end of the export is the median of this many. */
  private static final int PAGES_COMPARED = 9;

  List<Figure> measure() {
    Articles small = Articles.filled(testbed.cassandra, "built", rows);
    Articles large = Articles.filled(testbed.cassandra, "built", FACTOR * rows);
    List<Sample> builds =
        Stream.generate(() -> IndexingContests.build(testbed, small, rows)).limit(3).toList();
    double smallSeconds = rows / Sample.median(builds).perSecond();
    double largeSeconds =
        FACTOR * rows / IndexingContests.build(testbed, large, FACTOR * rows).perSecond();

    export(small, rows); // warms the path, so that the first pages are not slow for that reason
    List<Double> pages = export(large, FACTOR * rows);
    int compared = Math.min(PAGES_COMPARED, pages.size());
    double first = Sample.median(pages.subList(0, compared), millis -> millis);
    double last =
        Sample.median(pages.subList(pages.size() - compared, pages.size()), millis -> millis);
    large.dropIndex(testbed.gateway);
    return List.of(
        new Figure(
            "Build of %,d rows, beside %,d".formatted(FACTOR * rows, rows),
            "%.1f s and %.1f s: %.1f times"
                .formatted(largeSeconds, smallSeconds, largeSeconds / smallSeconds),
            "at most 12 times",
            largeSeconds <= 12 * smallSeconds),
        new Figure(
            "Export of %,d rows: last pages, beside the first".formatted(FACTOR * rows),
            "%.0f ms and %.0f ms: %.2f times".formatted(last, first, last / first),
            "at most twice",
            last <= 2 * first));
  }

  /** The milliseconds that each full page took. */
  private List<Double> export(Articles table, int count) {
    SimpleStatement all =
        SimpleStatement.newInstance(
                table.cql(
                    "SELECT * FROM %s WHERE solr_query = '{\"q\": \"*:*\", \"paging\": \"driver\"}'"))
            .setPageSize(PAGE_ROWS);
    List<Double> millis = new ArrayList<>();
    BitSet ids = new BitSet();
    int received = 0;
    long requestedNanos = System.nanoTime();
    AsyncResultSet page = testbed.gateway.executeAsync(all).toCompletableFuture().join();
    while (true) {
      if (page.remaining() == PAGE_ROWS) {
        millis.add((System.nanoTime() - requestedNanos) / 1e6);
      }
      received += page.remaining();
      page.currentPage().forEach(row -> ids.set(row.getInt(0)));
      if (!page.hasMorePages()) {
        Checks.expect(
            "The rows and the distinct rows",
            List.of(count, count),
            List.of(received, ids.cardinality()));
        return millis;
      }
      requestedNanos = System.nanoTime();
      page = page.fetchNextPage().toCompletableFuture().join();
    }
  }
}
