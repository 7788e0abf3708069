package dev.cqlgate.indexer.cassandra;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import java.util.List;
import java.util.stream.Stream;

/** Unwraps the driver's failure for a request that no node has answered. */
public final class NodeErrors {
  private NodeErrors() {}

  /** What went wrong on each node. Empty if there was no node to ask. */
  public static Stream<Throwable> of(AllNodesFailedException failure) {
    return failure.getAllErrors().values().stream().flatMap(List::stream);
  }
}
