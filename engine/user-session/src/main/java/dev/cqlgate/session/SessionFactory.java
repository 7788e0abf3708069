package dev.cqlgate.session;

import java.util.concurrent.CompletableFuture;

/**
 * Opens sessions for users who have no CQL connection. Futures fail with a {@link
 * RequestException}.
 */
public interface SessionFactory {
  /** A session and its connection, which the opener must close. */
  interface Connection extends AutoCloseable {
    UserSession session();

    /** False once the connection is closed or lost. It never reconnects. */
    boolean isOpen();

    @Override
    void close();
  }

  /** Whether Cassandra asks for a login. While it is down, whether it last did. */
  CompletableFuture<Boolean> requiresLogin();

  /**
   * Has Cassandra check the password. Where it asks for no login, the password is not looked at.
   */
  CompletableFuture<Connection> logIn(String user, String password);

  /**
   * A session without a login. It connects at first use, so it can be had while Cassandra is down.
   */
  Connection anonymous();
}
