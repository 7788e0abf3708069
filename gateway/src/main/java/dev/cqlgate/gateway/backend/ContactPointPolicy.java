package dev.cqlgate.gateway.backend;

import com.datastax.oss.driver.api.core.config.DriverOption;
import com.datastax.oss.driver.api.core.context.DriverContext;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.session.Request;
import com.datastax.oss.driver.api.core.session.Session;
import com.datastax.oss.driver.internal.core.loadbalancing.DcInferringLoadBalancingPolicy;
import com.datastax.oss.driver.internal.core.metadata.DefaultEndPoint;
import com.datastax.oss.driver.internal.core.metadata.DefaultNode;
import dev.cqlgate.gateway.settings.HostPort;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A load balancing policy that resolves the contact points again at each reconnection. The driver
 * resolves them only once, so it would lose a cluster whose addresses have all changed.
 */
public final class ContactPointPolicy extends DcInferringLoadBalancingPolicy {
  /** The contact points as {@code HOST:PORT}, with each host as it was given. */
  static final DriverOption NAMES = Option.NAMES;

  private enum Option implements DriverOption {
    NAMES;

    @Override
    public String getPath() {
      return "cqlgate.contact-points";
    }
  }

  /** The driver calls this by reflection. */
  public ContactPointPolicy(DriverContext context, String profileName) {
    super(context, profileName);
  }

  /** Resolves the host to all its addresses, or to none if it is unknown. It blocks. */
  static List<InetSocketAddress> resolve(InetSocketAddress named) {
    try {
      return Stream.of(InetAddress.getAllByName(named.getHostString()))
          .map(address -> new InetSocketAddress(address, named.getPort()))
          .toList();
    } catch (UnknownHostException e) {
      return List.of();
    }
  }

  /**
   * Adds the contact points to the control connection's plan, the only one without a request. That
   * connection then learns the other nodes' addresses.
   */
  @Override
  public Queue<Node> newQueryPlan(@Nullable Request request, @Nullable Session session) {
    Queue<Node> known = super.newQueryPlan(request, session);
    if (request != null) {
      return known;
    }
    Queue<Node> plan = new ConcurrentLinkedQueue<>(known);
    for (String name : profile.getStringList(NAMES)) {
      resolve(HostPort.parseUnresolved(name))
          .forEach(address -> plan.add(new DefaultNode(new DefaultEndPoint(address), context)));
    }
    return plan;
  }
}
