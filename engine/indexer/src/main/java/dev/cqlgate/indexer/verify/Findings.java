package dev.cqlgate.indexer.verify;

import dev.cqlgate.indexer.transfer.Inspector.Fault;
import java.util.ArrayList;
import java.util.List;

/**
 * What a verification has found so far.
 *
 * @param progress from 0 to 1
 * @param missing rows that have no document
 * @param extra documents that have no row
 * @param stale documents that differ from their rows
 * @param rejected rows that Solr refuses; they are known, and so no drift
 * @param repaired those of the missing, extra and stale that have been mended
 * @param complete false if some rows were read without one of their replicas
 * @param examples a few of the keys, each behind the word for its fault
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
  private static final int MOST_EXAMPLES = 10;

  public Findings {
    examples = List.copyOf(examples);
  }

  /** The documents that did not match the table. */
  public long drift() {
    return missing + extra + stale;
  }

  boolean wantsExamples() {
    return examples.size() < MOST_EXAMPLES;
  }

  Findings at(double share) {
    return new Findings(share, rows, missing, extra, stale, rejected, repaired, complete, examples);
  }

  Findings plusRows(long count, boolean whole) {
    return new Findings(
        progress,
        rows + count,
        missing,
        extra,
        stale,
        rejected,
        repaired,
        complete && whole,
        examples);
  }

  Findings plus(Fault fault, boolean mended) {
    return new Findings(
        progress,
        rows,
        missing + (fault == Fault.MISSING ? 1 : 0),
        extra + (fault == Fault.EXTRA ? 1 : 0),
        stale + (fault == Fault.STALE ? 1 : 0),
        rejected + (fault == Fault.REJECTED ? 1 : 0),
        repaired + (mended && fault != Fault.REJECTED ? 1 : 0),
        complete,
        examples);
  }

  Findings plusExample(String example) {
    List<String> more = new ArrayList<>(examples);
    more.add(example);
    return new Findings(progress, rows, missing, extra, stale, rejected, repaired, complete, more);
  }
}
