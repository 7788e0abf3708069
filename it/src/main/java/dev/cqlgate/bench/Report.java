package dev.cqlgate.bench;

import java.util.List;

/** The results as Markdown tables. */
final class Report {
  private Report() {}

  static String of(List<Contest.Result> contests, List<Figure> figures) {
    StringBuilder text = new StringBuilder();
    text.append("| Work | Contender | Per second | p50 ms | p99 ms | Ratio | Target |\n");
    text.append("|---|---|--:|--:|--:|--:|---|\n");
    for (Contest.Result contest : contests) {
      String work = contest.work();
      for (var contender : contest.medians().entrySet()) {
        Sample sample = contender.getValue();
        double ratio = contest.ratio(sample);
        boolean ours = contender.getKey().equals(Contest.GATEWAY);
        text.append(
            row(
                work,
                contender.getKey(),
                "%,.0f".formatted(sample.perSecond()),
                millis(sample.p50Millis()),
                millis(sample.p99Millis()),
                (ours ? "**%.2f**" : "%.2f").formatted(ratio),
                ours
                    ? verdict("%.2f".formatted(contest.target()), ratio >= contest.target())
                    : ""));
        work = "";
      }
    }
    text.append("\n| Work | Measured | Target |\n|---|---|---|\n");
    for (Figure figure : figures) {
      text.append(row(figure.what(), figure.measured(), verdict(figure.target(), figure.met())));
    }
    return text.toString();
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String millis(double value) {
    return Double.isNaN(value) ? "" : "%.1f".formatted(value);
  }

  private static String verdict(String target, boolean met) {
    return target + (met ? ": met" : ": **missed**");
  }
}
