package dev.cqlgate.gateway.http.status;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.loadbalancing.NodeDistance;
import com.datastax.oss.driver.api.core.metadata.Node;
import dev.cqlgate.gateway.settings.HostPort;
import dev.cqlgate.indexer.cluster.Member;
import dev.cqlgate.indexer.cluster.Membership;
import dev.cqlgate.solr.SolrCluster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The last known state of the Cassandra nodes, the Solr nodes and the gateways. It never blocks.
 */
public final class ClusterStatus {
  private final CqlSession session;
  private final SolrCluster solr;
  private final Membership membership;

  public ClusterStatus(CqlSession session, SolrCluster solr, Membership membership) {
    this.session = session;
    this.solr = solr;
    this.membership = membership;
  }

  /** The nodes of the local data centre. */
  List<NodeStatus> cassandra() {
    return sorted(
        session.getMetadata().getNodes().values().stream()
            .filter(node -> node.getDistance() != NodeDistance.IGNORED)
            .map(ClusterStatus::describe));
  }

  List<NodeStatus> solr() {
    return sorted(
        solr.health().stream()
            .map(
                node ->
                    new NodeStatus(node.url().toString(), node.up(), node.problem().orElse(""))));
  }

  List<NodeStatus> gateways() {
    return sorted(membership.members().stream().map(this::describe));
  }

  void register(MeterRegistry registry) {
    register("cassandra", this::cassandra, registry);
    register("solr", this::solr, registry);
  }

  private static void register(
      String kind, Supplier<List<NodeStatus>> nodes, MeterRegistry registry) {
    for (boolean up : List.of(true, false)) {
      Gauge.builder(
              "cqlgate.nodes", () -> nodes.get().stream().filter(node -> node.up() == up).count())
          .description("Cassandra and Solr nodes, as this gateway sees them")
          .tags("kind", kind, "state", up ? "up" : "down")
          .register(registry);
    }
  }

  private static NodeStatus describe(Node node) {
    return new NodeStatus(
        HostPort.format((InetSocketAddress) node.getEndPoint().resolve()),
        node.getOpenConnections() > 0,
        node.getDatacenter() + ", version " + node.getCassandraVersion());
  }

  private NodeStatus describe(Member member) {
    String self = member.hostId().equals(membership.hostId()) ? ", this gateway" : "";
    return new NodeStatus(
        HostPort.format(member.address().cql()),
        member.live(),
        member.address().dataCentre() + self);
  }

  private static List<NodeStatus> sorted(Stream<NodeStatus> nodes) {
    return nodes.sorted(Comparator.comparing(NodeStatus::address)).toList();
  }
}
