package dev.cqlgate.gateway.settings;

import java.nio.file.Path;
import java.util.Optional;

/** TLS toward Cassandra, for both relayed connections and the service account. */
public record CassandraTlsSettings(
    @Setting(byDefault = "false", doc = "Whether to connect with TLS.") boolean enabled,
    @Setting(doc = "A PKCS12 or JKS file of the certificates to trust. By default, the JVM's.")
        Optional<Path> truststore,
    @Setting(doc = "The truststore's password.") Optional<Secret> truststorePassword,
    @Setting(
            doc =
                "A PKCS12 or JKS file with the gateway's key, where Cassandra asks for a certificate.")
        Optional<Path> keystore,
    @Setting(doc = "The keystore's password.") Optional<Secret> keystorePassword,
    @Setting(byDefault = "true", doc = "Whether a node's certificate must name its address.")
        boolean verifyHostname) {

  public CassandraTlsSettings {
    if (!enabled && (truststore.isPresent() || keystore.isPresent())) {
      throw new IllegalArgumentException(
          "a truststore or keystore has no effect until cassandra.tls.enabled is true");
    }
  }
}
