package dev.cqlgate.indexer.verify;

import dev.cqlgate.indexer.reindex.Inspector.MismatchKind;
import java.util.ArrayList;
import java.util.List;

/**
 * What a verification has found so far. Its components are the names in the JSON of the verify
 * route.
 *
 * @param progress from 0 to 1
 * @param missing rows that have no document
 * @param extra documents that have no row
 * @param stale documents that differ from their rows
 * @param rejected rows that Solr rejects; they are known, so they do not count as drift
 * @param repaired how many of the missing, extra and stale have been repaired
 * @param complete false if some rows were read without one of their replicas
 * @param examples a few of the keys, each after the kind of its mismatch
 */
public record Findings(
    double progress,
    long rows,
    long missing,
    long extra,
    long stale,
    long rejected,
    long repaired,
    boolean complete,
    List<String> examples) {

  static final Findings NONE = new Findings(0, 0, 0, 0, 0, 0, 0, true, List.of());
  private static final int MAX_EXAMPLES = 10;

  public Findings {
    examples = List.copyOf(examples);
  }

  /** Returns the number of documents that did not match the table. */
  public long drift() {
    return missing + extra + stale;
  }

  boolean wantsExamples() {
    return examples.size() < MAX_EXAMPLES;
  }

  Findings at(double fraction) {
    return new Findings(
        fraction, rows, missing, extra, stale, rejected, repaired, complete, examples);
  }

  Findings plusRows(long count, boolean completeScan) {
    return new Findings(
        progress,
        rows + count,
        missing,
        extra,
        stale,
        rejected,
        repaired,
        complete && completeScan,
        examples);
  }

  Findings plus(MismatchKind kind, boolean wasRepaired) {
    return new Findings(
        progress,
        rows,
        missing + (kind == MismatchKind.MISSING ? 1 : 0),
        extra + (kind == MismatchKind.EXTRA ? 1 : 0),
        stale + (kind == MismatchKind.STALE ? 1 : 0),
        rejected + (kind == MismatchKind.REJECTED ? 1 : 0),
        repaired + (wasRepaired && kind != MismatchKind.REJECTED ? 1 : 0),
        complete,
        examples);
  }

  Findings plusExample(String example) {
    List<String> more = new ArrayList<>(examples);
    more.add(example);
    return new Findings(progress, rows, missing, extra, stale, rejected, repaired, complete, more);
  }
}
