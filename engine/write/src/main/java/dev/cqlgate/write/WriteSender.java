package dev.cqlgate.write;

import dev.cqlgate.session.CassandraException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Sends one write to Cassandra, for a port that relays its client's own request.
 *
 * @param <T> the port's form of the reply
 */
public interface WriteSender<T> {
  /** Called at most once, on the session's thread. */
  CompletableFuture<T> send();

  /** The error in a reply, where errors do not fail the future. */
  default Optional<CassandraException> errorIn(T reply) {
    return Optional.empty();
  }
}
