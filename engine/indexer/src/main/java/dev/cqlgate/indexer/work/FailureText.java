package dev.cqlgate.indexer.work;

import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.solr.SolrRefusedException;
import dev.cqlgate.solr.SolrUnavailableException;

/** Describes the failures of background work, for users and for the log. */
public final class FailureText {
  private FailureText() {}

  /** Returns one line that names the back end at fault. */
  public static String describe(Throwable failure) {
    if (failure instanceof SolrUnavailableException) {
      return String.valueOf(failure.getMessage());
    }
    String message = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    if (StuckCause.of(failure) == StuckCause.MEMORY) {
      return "The gateway has run out of memory. Raise -Xmx and -XX:MaxDirectMemorySize.";
    }
    if (failure instanceof DriverException) {
      return "Cassandra: " + message;
    }
    return failure instanceof SolrRefusedException ? "Solr: " + message : failure.toString();
  }
}
