package dev.cqlgate.write;

import dev.cqlgate.indexer.dirty.DirtyMark;
import dev.cqlgate.types.BoundValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one execution of a write means for the indexes. */
public final class WriteAnalysis {
  /** A statement to send instead of the client's, whose text is the same for every execution. */
  public record Rewrite(String cql, BoundValues values) {}

  private final AffectedRows rows;
  private final @Nullable Rewrite rewrite;
  private final WideningCounter widenings;

  WriteAnalysis(AffectedRows rows, @Nullable Rewrite rewrite, WideningCounter widenings) {
    this.rows = rows;
    this.rewrite = rewrite;
    this.widenings = widenings;
  }

  /**
   * Returns the rows that may change, which are none if the write cannot change an index. An
   * invalid write marks whole tables, so the marks must be dropped if Cassandra refuses it.
   */
  public List<DirtyMark> marks() {
    return rows.marks();
  }

  /**
   * Returns what must be sent for the marks to hold, or null if the client's own request will do.
   */
  public @Nullable Rewrite rewrite() {
    return rewrite;
  }

  /** Counts a widened write. Call it only if Cassandra did not refuse the write. */
  void recordMetrics() {
    widenings.count(rows.widening());
  }
}
