package dev.cqlgate.bench;

import static java.util.Objects.requireNonNull;

import com.sun.management.OperatingSystemMXBean;
import dev.cqlgate.concurrent.Closer;
import dev.cqlgate.concurrent.Futures;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.solr.client.solrj.impl.Http2SolrClient;

/**
 * Races the gateway's Netty pool against SolrJ's clients, on one Solr node with no gateway between.
 * The pool is worth keeping only for work at which it beats every other client by a tenth.
 */
final class SolrClientRace {
  private static final double REQUIRED_RATIO = 1.1;
  private static final Duration ROUND = Duration.ofSeconds(1);

  /** In a turn, every contender runs one round. */
  private static final int WARM_UP_TURNS = 15;

  private static final int MEASURED_TURNS = 20;

  private static final OperatingSystemMXBean PROCESS =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);

  /**
   * One round of one contender.
   *
   * @param cpuMicros this whole process's processor time for each request
   */
  private record Round(double requestsPerSecond, double cpuMicros) {}

  private final SolrWorkload workload;
  private final Map<SolrContender, List<Round>> rounds = new LinkedHashMap<>();
  private final List<String> failures = new ArrayList<>();

  /** The first contender is the one that is judged. */
  SolrClientRace(SolrWorkload workload, List<SolrContender> contenders) {
    this.workload = workload;
    contenders.forEach(contender -> rounds.put(contender, new ArrayList<>()));
  }

  /** Makes its own collections, and prints a Markdown table for each workload. */
  static void run(URI solr, int rows) {
    try (Closer closer = new Closer()) {
      Http2SolrClient admin = closer.add(new Http2SolrClient.Builder(solr.toString()).build());
      BaselineIndex.uploadConfigSet(admin);
      String searched = filled(new BaselineIndex(admin, "race_searched"), rows);
      String indexed = filled(new BaselineIndex(admin, "race_indexed"), SolrWorkload.INDEXED_ROWS);
      List<SolrContender> contenders = SolrContender.all(solr);
      contenders.forEach(contender -> closer.add(contender.resources()));
      for (SolrWorkload workload :
          List.of(
              SolrWorkload.searching(searched),
              SolrWorkload.indexing(indexed, 10),
              SolrWorkload.indexing(indexed, 250))) {
        System.out.println(
            new SolrClientRace(workload, contenders).race(WARM_UP_TURNS, MEASURED_TURNS, ROUND));
      }
    }
  }

  private static String filled(BaselineIndex index, int rows) {
    index.drop();
    index.create();
    IntStream.range(0, rows).mapToObj(Corpus::article).forEach(index::add);
    index.commit();
    return index.collection();
  }

  /** Each turn starts with another contender, so that a drift in Solr's speed favours none. */
  String race(int warmUpTurns, int measuredTurns, Duration length) {
    SolrContender judged = rounds.keySet().iterator().next();
    for (int turn = -warmUpTurns; turn < measuredTurns; turn++) {
      System.err.printf("%s, %s%n", workload.name(), turn < 0 ? "warm-up" : "turn " + (turn + 1));
      List<SolrContender> order = new ArrayList<>(rounds.keySet());
      Collections.rotate(order, turn);
      for (SolrContender contender : order) {
        try {
          Round round = runRound(contender, length);
          if (turn >= 0) {
            roundsOf(contender).add(round);
          }
        } catch (RuntimeException e) {
          if (contender.equals(judged)) {
            throw e;
          }
          rounds.remove(contender);
          failures.add(contender.name() + " failed, and is left out: " + Futures.unwrap(e));
        }
      }
    }
    return report(judged);
  }

  private Round runRound(SolrContender contender, Duration length) {
    LongAdder operations = new LongAdder();
    long cpuBeforeNanos = PROCESS.getProcessCpuTime();
    Sample sample =
        Load.during(
            length,
            workload.inFlight(),
            number -> workload.operation().apply(contender, number).thenRun(operations::increment));
    double cpuMicros = (PROCESS.getProcessCpuTime() - cpuBeforeNanos) / 1e3;
    int requests = workload.requestsPerOperation();
    return new Round(sample.perSecond() * requests, cpuMicros / (operations.sum() * requests));
  }

  private String report(SolrContender judged) {
    StringBuilder text = new StringBuilder("### " + workload.name() + "\n\n");
    text.append(
        "Medians, with the lowest and highest round. A ratio compares rounds of the same turn.\n\n");
    text.append(
        "| Client | Requests a second | Client CPU, microseconds a request | Netty's throughput over this |\n");
    text.append("|---|--:|--:|--:|\n");
    double minRatio = Double.POSITIVE_INFINITY;
    for (SolrContender contender : rounds.keySet()) {
      List<Round> own = roundsOf(contender);
      List<Double> ratios =
          IntStream.range(0, own.size())
              .mapToObj(
                  turn ->
                      roundsOf(judged).get(turn).requestsPerSecond()
                          / own.get(turn).requestsPerSecond())
              .toList();
      if (!contender.equals(judged)) {
        minRatio = Math.min(minRatio, Sample.median(ratios, ratio -> ratio));
      }
      text.append(
          "| %s | %s | %s | %s |\n"
              .formatted(
                  contender.name(),
                  spread(own, Round::requestsPerSecond, 0),
                  spread(own, Round::cpuMicros, 0),
                  contender.equals(judged) ? "" : spread(ratios, ratio -> ratio, 2)));
    }
    text.append(
        "\nNetty has %.2f times the throughput of the best other client, and needs %.2f: %s.\n"
            .formatted(
                minRatio, REQUIRED_RATIO, minRatio >= REQUIRED_RATIO ? "met" : "**missed**"));
    failures.forEach(failure -> text.append('\n').append(failure).append('\n'));
    return text.toString();
  }

  private List<Round> roundsOf(SolrContender contender) {
    return requireNonNull(rounds.get(contender));
  }

  private static <T> String spread(List<T> items, ToDoubleFunction<T> value, int decimals) {
    DoubleSummaryStatistics all = items.stream().mapToDouble(value).summaryStatistics();
    String number = "%,." + decimals + "f";
    return (number + " (" + number + " to " + number + ")")
        .formatted(Sample.median(items, value), all.getMin(), all.getMax());
  }
}
