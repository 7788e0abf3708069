package dev.cqlgate.solr.http;

import com.google.errorprone.annotations.ThreadSafe;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * The connections and threads for one kind of traffic. A transport sends each request at most once,
 * follows no redirect, and resolves a node's name again for each new connection.
 */
@ThreadSafe
public interface HttpTransport extends AutoCloseable {
  /** For each node. */
  int MAX_CONNECTIONS = 64;

  int CONNECT_TIMEOUT_MILLIS = 2000;

  /**
   * Shorter than Solr's and common proxies', which could otherwise close a connection just as a
   * request is sent on it.
   */
  Duration IDLE_TIMEOUT = Duration.ofSeconds(30);

  /**
   * Starts an exchange, and returns it. Never blocks.
   *
   * @param newExchange is given an executor whose tasks never overlap with the transport's calls on
   *     the exchange
   */
  <E extends TransportExchange> E send(Endpoint endpoint, Function<Executor, E> newExchange);

  /** Fails the exchanges that are under way, and all later ones. */
  @Override
  void close();
}
