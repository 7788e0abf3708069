package dev.cqlgate.gateway.settings;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** How the gateway reaches Cassandra. */
public record CassandraSettings(
    @Setting(
            variable = "CQLGATE_CASSANDRA",
            doc =
                "Some of the cluster's nodes. Names are resolved again when no known node answers. Required.")
        List<InetSocketAddress> contactPoints,
    @Setting(doc = "The data centre to use. By default, that of the contact points.")
        Optional<String> localDatacenter,
    @Setting(
            variable = "CQLGATE_USERNAME",
            doc =
                "The service account, where Cassandra needs a login. Clients log in as themselves.")
        Optional<String> username,
    @Setting(variable = "CQLGATE_PASSWORD", doc = "The service account's password.")
        Optional<Secret> password,
    @Setting(
            byDefault = "cqlgate",
            doc = "The keyspace for index definitions. Gateways that share it work as one group.")
        String keyspace,
    @Setting(byDefault = "10s", min = "1ms", doc = "How long to wait for a connection to a node.")
        Duration connectTimeout,
    @Setting(
            byDefault = "30s",
            min = "1ms",
            doc = "How long the service account waits for an answer.")
        Duration requestTimeout,
    @Setting(
            byDefault = "1000",
            min = "100",
            doc =
                "The most rows in a page that the service account asks for. Keep it within Cassandra's guardrails.")
        int pageSize,
    @Section("TLS toward Cassandra.") CassandraTlsSettings tls) {

  public CassandraSettings {
    if (username.isPresent() && password.isEmpty()) {
      throw new IllegalArgumentException(
          "a username needs a password: set CQLGATE_PASSWORD or cassandra.password");
    }
    if (!keyspace.matches("\\w{1,48}")) {
      throw new IllegalArgumentException(
          "the keyspace '" + keyspace + "' is not 1 to 48 letters, digits and underscores");
    }
  }
}
