package dev.cqlgate.indexer.cluster;

import java.net.InetSocketAddress;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One gateway of the group.
 *
 * @param hostId kept in the gateway's data folder, so it survives restarts
 * @param live false for a gateway that has stopped, or has sent no heartbeat for some seconds
 */
public record Member(UUID hostId, Address address, boolean live) {

  /**
   * Where drivers find a gateway.
   *
   * @param cql the address that it advertises
   * @param besideNode the host id of the Cassandra node whose tokens it shows, in sidecar mode
   */
  public record Address(InetSocketAddress cql, String dataCentre, @Nullable UUID besideNode) {}
}
