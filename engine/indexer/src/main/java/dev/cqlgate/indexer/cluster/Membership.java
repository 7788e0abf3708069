package dev.cqlgate.indexer.cluster;

import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/** The gateways that serve clients, as this one sees them. No method blocks. */
public interface Membership {

  /** The stable id of this gateway. */
  UUID hostId();

  /** Advertises this gateway to the others. Call it once the CQL port accepts clients. */
  void advertise(Member.Address address);

  /** Advertises this gateway as down. It keeps indexing until the indexer is closed. */
  void withdraw();

  /**
   * Returns the gateways that have advertised, this one included: live ones, and recently lost
   * ones.
   */
  List<Member> members();

  /** The listener gets each new list of {@link #members}, on a thread that it must not block. */
  void addListener(Consumer<List<Member>> listener);
}
