package dev.cqlgate.indexer.cassandra;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import java.util.List;
import java.util.stream.Stream;

/** Unwraps the driver's exception for a request that failed on every node. */
public final class NodeErrors {
  private NodeErrors() {}

  /** Returns the errors of all nodes. Empty if there was no node to ask. */
  public static Stream<Throwable> of(AllNodesFailedException failure) {
    return failure.getAllErrors().values().stream().flatMap(List::stream);
  }
}
