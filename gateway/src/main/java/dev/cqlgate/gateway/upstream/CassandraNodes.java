package dev.cqlgate.gateway.upstream;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLEngine;

/** Where client connections go. Event loops ask, so no method may block. */
public interface CassandraNodes {
  /** The nodes to try for one more connection, best first. */
  List<InetSocketAddress> candidates();

  /** Empty where Cassandra is reached without TLS. */
  Optional<SSLEngine> newTlsEngine(InetSocketAddress node);
}
