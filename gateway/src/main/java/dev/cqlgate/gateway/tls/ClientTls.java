package dev.cqlgate.gateway.tls;

import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.settings.TlsSettings;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;

/** The server's side of TLS on the CQL port. */
public final class ClientTls {
  private ClientTls() {}

  /** A supplier of one engine for each client, or empty if TLS is off. */
  public static Optional<Supplier<SSLEngine>> engines(TlsSettings settings) {
    if (settings.keystore().isEmpty() && settings.truststore().isPresent()) {
      throw new StartupException(
          "tls.truststore has no effect without TLS. Set tls.keystore too, or remove it");
    }
    return settings
        .keystore()
        .map(keystore -> context(keystore, settings))
        .map(context -> () -> context.newEngine(ByteBufAllocator.DEFAULT));
  }

  private static SslContext context(Path keystore, TlsSettings settings) {
    SslContextBuilder builder =
        SslContextBuilder.forServer(KeyStores.keys(keystore, settings.keystorePassword()))
            .sslProvider(SslProvider.JDK);
    settings
        .truststore()
        .map(truststore -> KeyStores.trust(truststore, settings.truststorePassword()))
        .ifPresent(trust -> builder.trustManager(trust).clientAuth(ClientAuth.REQUIRE));
    try {
      return builder.build();
    } catch (SSLException e) {
      throw new StartupException("Cannot use " + keystore + " for TLS: " + e.getMessage(), e);
    }
  }
}
