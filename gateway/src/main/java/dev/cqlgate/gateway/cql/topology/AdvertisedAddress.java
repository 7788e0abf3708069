package dev.cqlgate.gateway.cql.topology;

import dev.cqlgate.gateway.cql.statement.ClientRequest;
import dev.cqlgate.gateway.settings.StartupException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Optional;

/**
 * Where drivers are told to find this gateway.
 *
 * @param advertised what the other gateways show for it
 * @param guessed whether it listens on every interface and the operator named none
 */
public record AdvertisedAddress(InetSocketAddress advertised, boolean guessed) {
  /** Guesses the interface that leads to Cassandra, where there is nothing better. */
  public static AdvertisedAddress of(
      InetSocketAddress listening,
      Optional<InetSocketAddress> configured,
      InetSocketAddress cassandra) {
    InetSocketAddress chosen = configured.orElse(listening);
    if (!chosen.getAddress().isAnyLocalAddress()) {
      return new AdvertisedAddress(chosen, false);
    }
    if (configured.isPresent()) {
      throw new StartupException(
          "cluster.advertised_address must be an address that drivers can dial, and "
              + chosen.getHostString()
              + " is none");
    }
    return new AdvertisedAddress(
        new InetSocketAddress(facing(cassandra), listening.getPort()), true);
  }

  /** Where the address is a guess, a client is shown the one that it connected to. */
  InetSocketAddress shownTo(ClientRequest request) {
    return guessed ? request.localAddress() : advertised;
  }

  /** Connecting a datagram socket picks the route and sends nothing. */
  private static InetAddress facing(InetSocketAddress cassandra) {
    try (DatagramSocket probe = new DatagramSocket()) {
      probe.connect(cassandra);
      return probe.getLocalAddress();
    } catch (SocketException e) {
      throw new StartupException(
          "Cannot tell this machine's address. Set cluster.advertised_address", e);
    }
  }
}
