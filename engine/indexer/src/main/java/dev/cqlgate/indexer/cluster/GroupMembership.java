package dev.cqlgate.indexer.cluster;

import com.google.errorprone.annotations.ThreadSafe;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Derives the list of members from the heartbeats, and tells listeners when it changes. */
@ThreadSafe
public final class GroupMembership implements Membership {
  private final UUID hostId;
  private final HeartbeatExchange exchange;
  private final List<Consumer<List<Member>>> listeners = new CopyOnWriteArrayList<>();
  private volatile List<Member> members = List.of();

  @GuardedBy("this")
  private Optional<Member> own = Optional.empty();

  private GroupMembership(UUID hostId, HeartbeatExchange exchange) {
    this.hostId = hostId;
    this.exchange = exchange;
  }

  /** Returns a membership that follows every read of the exchange. */
  public static Membership follow(UUID hostId, HeartbeatExchange exchange) {
    GroupMembership membership = new GroupMembership(hostId, exchange);
    exchange.changes().subscribe(membership::publish);
    membership.publish();
    return membership;
  }

  @Override
  public UUID hostId() {
    return hostId;
  }

  @Override
  public void advertise(Member.Address address) {
    setOwn(Optional.of(new Member(hostId, address, true)));
  }

  @Override
  public synchronized void withdraw() {
    setOwn(own.map(member -> new Member(hostId, member.address(), false)));
  }

  @Override
  public List<Member> members() {
    return members;
  }

  @Override
  public void addListener(Consumer<List<Member>> listener) {
    listeners.add(listener);
  }

  private synchronized void setOwn(Optional<Member> member) {
    own = member;
    publish();
    exchange.advertise(member);
  }

  private synchronized void publish() {
    List<Member> current = exchange.roster().members(own);
    if (!current.equals(members)) {
      members = current;
      listeners.forEach(listener -> listener.accept(current));
    }
  }
}
