package dev.cqlgate.indexer.work;

import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import java.io.UncheckedIOException;
import java.util.Locale;

/** What holds an index up. Unlike a failure's own words, it may be shown to anybody. */
public enum StuckCause {
  CASSANDRA,
  SOLR,
  /** A row that Cassandra fails to read, or that is too large. */
  ROW,
  DISK,
  MEMORY,
  /** The index's files no longer fit its table, or cannot be read. */
  DEFINITION,
  /** Cassandra has lost the definitions that the gateway works by. */
  CATALOG,
  /** A fault of the gateway itself. */
  INTERNAL;

  static StuckCause of(Throwable failure) {
    for (Throwable each = failure; each != null; each = each.getCause()) {
      if (each instanceof OutOfMemoryError) {
        return MEMORY;
      }
    }
    if (failure instanceof DriverException) {
      return CASSANDRA;
    }
    if (failure instanceof SolrUnavailableException || failure instanceof SolrRefusedException) {
      return SOLR;
    }
    return failure instanceof UncheckedIOException ? DISK : INTERNAL;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
