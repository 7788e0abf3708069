package dev.cqlgate.gateway.cql.topology;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cqlgate.indexer.cluster.Member;
import dev.cqlgate.protocol.NodeEvent;
import dev.cqlgate.protocol.NodeEvent.Change;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;

/** Turns each new list of gateways into the events that Cassandra would send for its nodes. */
@ThreadSafe
final class NodeEvents implements Consumer<List<Member>> {
  private final UUID self;
  private final Consumer<NodeEvent> clients;

  @GuardedBy("this")
  private Map<InetSocketAddress, Member> known = Map.of();

  NodeEvents(UUID self, Consumer<NodeEvent> clients) {
    this.self = self;
    this.clients = clients;
  }

  @Override
  public synchronized void accept(List<Member> members) {
    Map<InetSocketAddress, Member> now = new HashMap<>();
    for (Member member : members) {
      now.merge(member.address().cql(), member, (one, other) -> one.live() ? one : other);
    }
    known.forEach(
        (address, was) -> {
          if (!now.containsKey(address)) {
            tell(Change.REMOVED_NODE, was);
          }
        });
    now.forEach(
        (address, member) -> {
          Member was = known.get(address);
          boolean isNew = was == null || !was.hostId().equals(member.hostId());
          if (isNew) {
            tell(Change.NEW_NODE, member);
          }
          if (was == null || isNew || was.live() != member.live()) {
            tell(member.live() ? Change.UP : Change.DOWN, member);
          }
        });
    known = now;
  }

  private void tell(Change change, Member member) {
    if (!member.hostId().equals(self)) {
      clients.accept(new NodeEvent(change, member.address().cql()));
    }
  }
}
