package dev.cqlgate.gateway.cql.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cqlgate.gateway.settings.StartupException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AdvertisedAddressTest {
  private static final InetSocketAddress CASSANDRA =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 19042);
  private static final InetSocketAddress EVERY_INTERFACE = new InetSocketAddress("0.0.0.0", 9042);

  @Test
  void aWildcardBecomesTheInterfaceThatLeadsToCassandra() {
    assertThat(AdvertisedAddress.of(EVERY_INTERFACE, Optional.empty(), CASSANDRA))
        .isEqualTo(
            new AdvertisedAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 9042), true));
  }

  @Test
  void theOperatorsAddressSparesTheGuess() {
    InetSocketAddress configured = new InetSocketAddress("127.0.0.7", 9142);

    assertThat(AdvertisedAddress.of(EVERY_INTERFACE, Optional.of(configured), CASSANDRA))
        .isEqualTo(new AdvertisedAddress(configured, false));
  }

  @Test
  void aWildcardCannotBeAdvertised() {
    assertThatThrownBy(
            () -> AdvertisedAddress.of(EVERY_INTERFACE, Optional.of(EVERY_INTERFACE), CASSANDRA))
        .isInstanceOf(StartupException.class)
        .hasMessageContainingAll("cluster.advertised_address", "0.0.0.0");
  }
}
