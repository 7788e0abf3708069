package dev.cqlgate.indexer.work;

import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;
import java.io.UncheckedIOException;
import java.util.Locale;

/** Why an index is not being updated. Unlike a failure's message, it is safe to show to anybody. */
public enum StuckCause {
  CASSANDRA,
  SOLR,
  /** A row that Cassandra fails to read, or that is too large. */
  ROW,
  DISK,
  MEMORY,
  /** The index's files no longer fit its table, or cannot be read. */
  DEFINITION,
  /** Cassandra has lost the index definitions that the gateway uses. */
  CATALOG,
  /** A bug in the gateway. */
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
