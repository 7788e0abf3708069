package dev.cqlgate.indexer.cassandra;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.metadata.NodeState;
import com.google.errorprone.annotations.ThreadSafe;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** What the driver knows of Cassandra's nodes. No method blocks. */
@ThreadSafe
public final class NodeMetadata {
  private final CqlSession session;

  public NodeMetadata(CqlSession session) {
    this.session = session;
  }

  /** Whether every node can select the TTLs of a collection's elements, as Cassandra 5.0 can. */
  public boolean supportsElementTtls() {
    return session.getMetadata().getNodes().values().stream()
        .map(Node::getCassandraVersion)
        .filter(Objects::nonNull)
        .allMatch(version -> version.getMajor() >= 5);
  }

  /** Returns the state of each node, by host id. */
  public Map<UUID, NodeState> states() {
    Map<UUID, NodeState> states = new HashMap<>();
    session.getMetadata().getNodes().forEach((id, node) -> states.put(id, node.getState()));
    return states;
  }
}
