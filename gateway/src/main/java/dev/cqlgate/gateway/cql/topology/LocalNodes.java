package dev.cqlgate.gateway.cql.topology;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.loadbalancing.NodeDistance;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.metadata.NodeState;
import com.datastax.oss.driver.internal.core.metadata.DefaultEndPoint;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.upstream.CassandraNodes;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** The Cassandra nodes of the gateway's data centre, as the service account's driver sees them. */
public final class LocalNodes implements CassandraNodes {
  private final CqlSession session;
  private final String dataCentre;
  private final @Nullable UUID besideNode;
  private final AtomicInteger turn = new AtomicInteger();

  /** In sidecar mode, {@code beside} is the address of the gateway's own node. */
  public LocalNodes(CqlSession session, Optional<InetSocketAddress> beside) {
    this.session = session;
    this.dataCentre =
        session.getMetadata().getNodes().values().stream()
            .filter(node -> node.getDistance() == NodeDistance.LOCAL)
            .map(Node::getDatacenter)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(
                () ->
                    new StartupException(
                        "No Cassandra node of the local data centre is known. Check"
                            + " cassandra.local_datacenter"));
    this.besideNode = beside.map(this::hostIdAt).orElse(null);
  }

  /**
   * A node's address on the network that clients use. A sidecar may well reach its own node by
   * loopback, which no other machine could.
   */
  public InetSocketAddress publicAddress() {
    return Optional.ofNullable(besideNode)
        .map(id -> session.getMetadata().getNodes().get(id))
        .stream()
        .flatMap(node -> Stream.of(node.getBroadcastRpcAddress(), node.getBroadcastAddress()))
        .flatMap(Optional::stream)
        .filter(address -> !address.getAddress().isLoopbackAddress())
        .findFirst()
        .orElseGet(() -> candidates().get(0));
  }

  String dataCentre() {
    return dataCentre;
  }

  @Nullable UUID besideNode() {
    return besideNode;
  }

  boolean isDown(UUID hostId) {
    Node node = session.getMetadata().getNodes().get(hostId);
    return node != null && !isUp(node);
  }

  /** Nodes that seem down come last, because the driver notices a return only after a while. */
  @Override
  public List<InetSocketAddress> candidates() {
    List<Node> nodes = new ArrayList<>(session.getMetadata().getNodes().values());
    nodes.removeIf(node -> !dataCentre.equals(node.getDatacenter()));
    Collections.rotate(nodes, turn.getAndIncrement());
    // A node's state can change at any moment, so it is read once and not from a comparator.
    List<Node> up = new ArrayList<>();
    List<Node> down = new ArrayList<>();
    nodes.forEach(node -> (isUp(node) ? up : down).add(node));
    up.sort(Comparator.comparing(node -> !Objects.equals(node.getHostId(), besideNode)));
    up.addAll(down);
    return up.stream().map(LocalNodes::addressOf).toList();
  }

  @Override
  public Optional<SSLEngine> newTlsEngine(InetSocketAddress node) {
    return session
        .getContext()
        .getSslEngineFactory()
        .map(factory -> factory.newSslEngine(new DefaultEndPoint(node)));
  }

  private UUID hostIdAt(InetSocketAddress address) {
    return session.getMetadata().getNodes().values().stream()
        .filter(
            node ->
                addressOf(node).equals(address)
                    || node.getBroadcastRpcAddress().equals(Optional.of(address)))
        .filter(node -> dataCentre.equals(node.getDatacenter()))
        .map(Node::getHostId)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(
            () ->
                new StartupException(
                    ("With cluster.sidecar the first contact point must be this gateway's own node,"
                            + " but no node of %s has the address %s:%d")
                        .formatted(dataCentre, address.getHostString(), address.getPort())));
  }

  private static boolean isUp(Node node) {
    return node.getState() == NodeState.UP || node.getState() == NodeState.UNKNOWN;
  }

  private static InetSocketAddress addressOf(Node node) {
    return (InetSocketAddress) node.getEndPoint().resolve();
  }
}
