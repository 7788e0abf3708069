package dev.cqlgate.gateway.tls;

import dev.cqlgate.gateway.settings.Secret;
import dev.cqlgate.gateway.settings.StartupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Reads PKCS12 and JKS files. An unusable file causes a {@link StartupException}. */
public final class KeyStores {
  private KeyStores() {}

  /** Loads the private key and its certificate. */
  public static KeyManagerFactory keys(Path keystore, Optional<Secret> password) {
    try {
      KeyStore store = load(keystore, password);
      if (!holdsKey(store)) {
        throw new StartupException(
            "The keystore " + keystore + " holds no private key. Is it a truststore?");
      }
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, characters(password));
      return keys;
    } catch (IOException | GeneralSecurityException e) {
      throw unreadable(keystore, e);
    }
  }

  /** Loads the certificates to trust. */
  public static TrustManagerFactory trust(Path truststore, Optional<Secret> password) {
    try {
      KeyStore store = load(truststore, password);
      if (store.size() == 0) {
        throw new StartupException(
            "The truststore "
                + truststore
                + " shows no certificate. Set its password, or import one");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust;
    } catch (IOException | GeneralSecurityException e) {
      throw unreadable(truststore, e);
    }
  }

  /** A context for a client or a server. Without a truststore it uses the JVM's. */
  public static SSLContext context(
      Optional<Path> keystore,
      Optional<Secret> keystorePassword,
      Optional<Path> truststore,
      Optional<Secret> truststorePassword) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          keystore.map(file -> keys(file, keystorePassword).getKeyManagers()).orElse(null),
          truststore.map(file -> trust(file, truststorePassword).getTrustManagers()).orElse(null),
          null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new StartupException("Cannot set up TLS: " + e.getMessage(), e);
    }
  }

  private static KeyStore load(Path file, Optional<Secret> password)
      throws IOException, GeneralSecurityException {
    if (!Files.isRegularFile(file)) {
      throw new StartupException(
          "The TLS store " + file + " does not exist. Check its path in the settings");
    }
    return KeyStore.getInstance(
        file.toFile(), password.map(secret -> secret.value().toCharArray()).orElse(null));
  }

  private static boolean holdsKey(KeyStore store) throws GeneralSecurityException {
    for (String alias : Collections.list(store.aliases())) {
      if (store.isKeyEntry(alias)) {
        return true;
      }
    }
    return false;
  }

  private static char[] characters(Optional<Secret> password) {
    return password.map(Secret::value).orElse("").toCharArray();
  }

  private static StartupException unreadable(Path file, Exception cause) {
    return new StartupException(
        "Cannot read "
            + file
            + " ("
            + cause.getMessage()
            + "). It must be a PKCS12 or JKS file, with its password in the settings",
        cause);
  }
}
