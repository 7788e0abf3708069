package dev.cqlgate.gateway.cql.relay;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Orders the few requests of a connection that must not overlap. Cassandra runs a connection's
 * requests concurrently, so a write that races a USE or a login could land where the gateway does
 * not expect it. Such a request therefore runs alone: after the writes before it, and before any
 * request behind it.
 */
final class RequestOrder {
  private record Waiter(Set<CqlExchange> awaited, Runnable action) {}

  private final Set<CqlExchange> tracked = new HashSet<>();
  private final Set<CqlExchange> keyspaceBound = new HashSet<>();
  private final List<Waiter> waiters = new ArrayList<>();
  private @Nullable CqlExchange alone;

  /** Notes a request whose meaning depends on the connection's state or on the index catalog. */
  void track(CqlExchange exchange) {
    tracked.add(exchange);
  }

  /** Notes one that depends on the state alone. It may itself wait for the tracked ones. */
  void bindToKeyspace(CqlExchange exchange) {
    keyspaceBound.add(exchange);
  }

  void runAlone(CqlExchange exchange, Runnable action) {
    alone = exchange;
    Set<CqlExchange> earlier = new HashSet<>(tracked);
    earlier.addAll(keyspaceBound);
    after(earlier, action);
  }

  /** Whether new requests must wait. */
  boolean blocked() {
    return alone != null;
  }

  /** Runs the action once every request tracked so far has its reply. */
  void afterTracked(Runnable action) {
    after(new HashSet<>(tracked), action);
  }

  private void after(Set<CqlExchange> awaited, Runnable action) {
    if (awaited.isEmpty()) {
      action.run();
    } else {
      waiters.add(new Waiter(awaited, action));
    }
  }

  @SuppressWarnings("ReferenceEquality") // an exchange is equal only to itself
  void finished(CqlExchange exchange) {
    if (alone == exchange) {
      alone = null;
    }
    boolean noted =
        (!tracked.isEmpty() && tracked.remove(exchange))
            || (!keyspaceBound.isEmpty() && keyspaceBound.remove(exchange));
    if (!noted || waiters.isEmpty()) {
      return;
    }
    for (Waiter waiter : List.copyOf(waiters)) {
      if (waiter.awaited.remove(exchange) && waiter.awaited.isEmpty()) {
        waiters.remove(waiter);
        waiter.action.run();
      }
    }
  }
}
