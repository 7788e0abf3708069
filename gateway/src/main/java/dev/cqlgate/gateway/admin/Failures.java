package dev.cqlgate.gateway.admin;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.DriverException;
import dev.cqlgate.gateway.protocol.CqlError;
import dev.cqlgate.indexer.IndexingException;
import dev.cqlgate.indexer.cassandra.NodeErrors;
import dev.cqlgate.indexer.catalog.CatalogException;
import dev.cqlgate.indexer.lifecycle.LifecycleException;
import dev.cqlgate.indexer.solr.SolrRefusedException;
import dev.cqlgate.indexer.solr.SolrUnavailableException;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.compile.SolrModules;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Sorts the failures of index management into users' mistakes and outages. */
final class Failures {
  private Failures() {}

  /** Does the work, and throws a {@link CqlError} for each failure that is not a bug. */
  static <T> T asCql(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException failure) {
      throw asCql(failure);
    }
  }

  static RuntimeException asCql(Throwable failure) {
    Throwable cause = CqlError.unwrap(failure);
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof SchemaException
        || cause instanceof LifecycleException
        || cause instanceof IndexingException) {
      return CqlError.invalid(message);
    } else if (cause instanceof SolrRefusedException) {
      return CqlError.invalid(
          "Solr refused the index's files, so nothing has changed: "
              + SolrModules.withAdvice(message));
    } else if (cause instanceof SolrUnavailableException) {
      return CqlError.server(message + " Try again when it is back.");
    } else if (cause instanceof CatalogException || cause instanceof CancellationException) {
      return CqlError.server(message);
    } else if (cause instanceof DriverException) {
      return CqlError.server(
          "The gateway could not read or store the index's definition in Cassandra. A change needs"
              + " a quorum of the gateway's keyspace. "
              + firstReason(cause));
    }
    return cause instanceof RuntimeException bug ? bug : new CompletionException(cause);
  }

  /** The driver's own text lists every node and every attempt. */
  private static String firstReason(Throwable failure) {
    Throwable first =
        failure instanceof AllNodesFailedException all
            ? NodeErrors.of(all).findFirst().orElse(failure)
            : failure;
    return String.valueOf(first.getMessage());
  }
}
