package dev.cqlgate.cli.verify;

import dev.cqlgate.indexer.verify.Findings;
import java.io.PrintWriter;
import java.util.Locale;

/** Prints a verification: a progress bar, and then the result. */
final class VerifyPrinter {
  private static final int BAR_WIDTH = 30;

  private final String table;
  private final PrintWriter out;
  private final PrintWriter progress;
  private final boolean terminal;
  private int tenthShown = -1;
  private boolean barIsOpen;

  /** A terminal has its bar redrawn in place; a log gets a line for each tenth. */
  VerifyPrinter(String table, PrintWriter out, PrintWriter progress, boolean terminal) {
    this.table = table;
    this.out = out;
    this.progress = progress;
    this.terminal = terminal;
  }

  void showProgress(Findings soFar) {
    int filled = (int) (soFar.progress() * BAR_WIDTH);
    String bar =
        String.format(
            Locale.ROOT,
            "[%s%s] %3d%%  %,d rows, %,d differ",
            "#".repeat(filled),
            "-".repeat(BAR_WIDTH - filled),
            (int) (soFar.progress() * 100),
            soFar.rows(),
            soFar.drift());
    int tenth = (int) (soFar.progress() * 10);
    if (terminal) {
      progress.print("\r" + bar);
      barIsOpen = true;
    } else if (tenth > tenthShown) {
      progress.println(bar);
      tenthShown = tenth;
    }
    progress.flush();
  }

  /** Ends the progress bar's line, if one is open. */
  void endProgress() {
    if (barIsOpen) {
      progress.println();
      progress.flush();
      barIsOpen = false;
    }
  }

  void showResult(Findings found) {
    endProgress();
    out.println(
        String.format(
            Locale.ROOT,
            "%s: %,d rows; %,d missing, %,d extra, %,d stale",
            table,
            found.rows(),
            found.missing(),
            found.extra(),
            found.stale()));
    // Sorted, because parallel scans find them in any order.
    found.examples().stream().sorted().forEach(example -> out.println("  " + example));
    if (found.rejected() > 0) {
      out.println(
          String.format(
              Locale.ROOT,
              "Rows that Solr rejects, and no search finds: %,d. LIST SEARCH INDEXES says why.",
              found.rejected()));
    }
    if (!found.complete()) {
      out.println("Some replicas did not answer. Verify again when all Cassandra nodes are up.");
    }
    out.println(verdict(found));
    out.flush();
  }

  private String verdict(Findings found) {
    if (found.drift() == 0) {
      return "The index is in step with the table.";
    }
    return found.repaired() == found.drift()
        ? String.format(Locale.ROOT, "Repaired: %,d.", found.repaired())
        : "The index has drifted. To mend it, run: cqlgate verify " + table + " --repair";
  }
}
