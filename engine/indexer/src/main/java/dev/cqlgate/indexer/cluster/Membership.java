package dev.cqlgate.indexer.cluster;

import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/** The gateways that serve clients, as this one sees them. No method blocks. */
public interface Membership {

  /** The stable id of this gateway. */
  UUID hostId();

  /** Shows this gateway to the others. Call it once the CQL port accepts clients. */
  void advertise(Member.Address address);

  /** Shows this gateway as down. It goes on indexing until the indexer is closed. */
  void withdraw();

  /** The gateways that have advertised, this one included: live ones, and those lost lately. */
  List<Member> members();

  /** The listener gets each new list of {@link #members}, on a thread that it must not block. */
  void addListener(Consumer<List<Member>> listener);
}
