package dev.cqlgate.bench;

import dev.cqlgate.localstack.LocalStack;
import dev.cqlgate.localstack.Ports;
import dev.cqlgate.localstack.StackOptions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * The benchmark's command line. Progress goes to standard error, and results to standard output.
 */
@Command(
    name = "it/benchmark",
    description = "Measures the gateway beside Cassandra and Solr used directly.",
    showDefaultValues = true,
    sortOptions = false)
final class Benchmark implements Callable<Integer> {
  private enum Part {
    READS,
    WRITES,
    SEARCH,
    SELECT,
    COUNT,
    FACETS,
    SINGLE_PASS,
    INDEXED_WRITES,
    BUILD,
    FRESHNESS,
    GROWTH
  }

  /** The ports of {@code cqlgate dev}. */
  private static final Testbed.BackEnds DEV = new Testbed.BackEnds(19042, 18983);

  @Option(
      names = "--only",
      split = ",",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Some of: ${COMPLETION-CANDIDATES}.")
  private Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(names = "--rows", description = "Rows in the table. Growth uses ten times as many.")
  private int rows = 100_000;

  @Option(names = "--rounds", description = "Measured rounds for each contender, after warm-up.")
  private int rounds = 5;

  @Option(names = "--seconds", description = "The length of a round.")
  private double seconds = 3;

  @Option(names = "--dir", description = "For data, logs and the chart. Later runs reuse its rows.")
  private Path folder = Path.of("target", "benchmark");

  @Option(
      names = "--attach",
      description =
          "Use the back ends of a running `cqlgate dev --backends-only`, which stay warm.")
  private boolean attach;

  @Option(
      names = "--solr-clients",
      description =
          "Only race the gateway's Solr transports and SolrJ's clients, in about eight minutes."
              + " It takes --rows, --dir and --attach.")
  private boolean solrClients;

  @Option(
      names = "--jvm",
      description = "An option for the gateway's JVM, such as a JFR recording.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final List<Contest.Result> results = new ArrayList<>();
  private final List<Figure> figures = new ArrayList<>();

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    System.exit(
        new CommandLine(new Benchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    Files.createDirectories(folder);
    if (solrClients) {
      raceSolrClients();
      return 0;
    }
    try (Testbed testbed =
        new Testbed(folder, attach ? Optional.of(DEV) : Optional.empty(), jvmOptions)) {
      Memory memory = new Memory(testbed);
      for (Part part : EnumSet.copyOf(parts)) {
        run(part, testbed);
      }
      figures.add(memory.finish());
    } finally {
      System.out.print(Report.of(results, figures));
    }
    Files.writeString(folder.resolve("performance.svg"), Chart.of(results));
    return 0;
  }

  /**
   * Starts only the Solr node of a local stack, so that nothing else competes for the processors.
   */
  private void raceSolrClients() {
    if (attach) {
      SolrClientRace.run(URI.create("http://127.0.0.1:" + DEV.solr() + "/solr"), rows);
      return;
    }
    StackOptions options =
        new StackOptions(
            folder.resolve("solr-clients"), Ports.free(), Ports.free(), 1, 1, Set.of());
    try (LocalStack stack = new LocalStack(options)) {
      stack.solrNodes().get(0).start();
      SolrClientRace.run(stack.solrUrls().get(0), rows);
    }
  }

  private void run(Part part, Testbed testbed) {
    Duration round = Duration.ofMillis((long) (seconds * 1000));
    Articles table = Articles.filled(testbed.cassandra, "articles", rows);
    switch (part) {
      case READS -> new RelayContests(testbed, table, rows, round).reads().forEach(this::run);
      case WRITES -> run(new RelayContests(testbed, table, rows, round).writes());
      case SEARCH -> run(new SearchContests(testbed, table, rows, round).topTen());
      case SELECT -> run(new SearchContests(testbed, table, rows, round).select());
      case COUNT -> run(new SearchContests(testbed, table, rows, round).count());
      case FACETS -> run(new SearchContests(testbed, table, rows, round).facets());
      case SINGLE_PASS -> run(new SearchContests(testbed, table, rows, round).singlePass());
      case INDEXED_WRITES -> run(new IndexingContests(testbed, rows).sustainedWrites());
      case BUILD -> run(new IndexingContests(testbed, rows).build());
      case FRESHNESS -> figures.add(new Freshness(testbed, round.multipliedBy(10)).measure());
      case GROWTH -> figures.addAll(new Growth(testbed, rows).measure());
    }
  }

  private void run(Contest contest) {
    results.add(contest.run(rounds));
  }
}
