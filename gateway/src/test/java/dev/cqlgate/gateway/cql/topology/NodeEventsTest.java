package dev.cqlgate.gateway.cql.topology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.indexer.cluster.Member;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class NodeEventsTest {
  private final List<String> told = new ArrayList<>();
  private final NodeEvents events =
      new NodeEvents(
          new UUID(0, 1), event -> told.add(event.change() + " " + event.address().getPort()));

  @Test
  void followsAGatewayFromItsArrivalToItsRemoval() {
    Member self = member(1, 9001, true);

    assertThat(after(self)).isEmpty();
    assertThat(after(self, member(2, 9002, true))).containsExactly("NEW_NODE 9002", "UP 9002");
    assertThat(after(self, member(2, 9002, true))).isEmpty();
    assertThat(after(self, member(2, 9002, false))).containsExactly("DOWN 9002");
    assertThat(after(self, member(2, 9002, true))).containsExactly("UP 9002");
    assertThat(after(self)).containsExactly("REMOVED_NODE 9002");
  }

  @Test
  void aLostGatewaySaysNothingOfAnAddressThatAnotherHasTaken() {
    after(member(2, 9002, false));

    assertThat(after(member(2, 9002, false), member(3, 9002, true)))
        .containsExactly("NEW_NODE 9002", "UP 9002");
    assertThat(after(member(3, 9002, true))).isEmpty();
  }

  private List<String> after(Member... members) {
    told.clear();
    events.accept(List.of(members));
    return told;
  }

  private static Member member(int id, int port, boolean live) {
    InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    return new Member(new UUID(0, id), new Member.Address(address, "dc1", null), live);
  }
}
