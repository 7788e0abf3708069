package dev.cqlgate.gateway.backend;

import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.settings.SolrSettings;
import dev.cqlgate.gateway.settings.SolrTlsSettings;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.gateway.tls.KeyStores;
import dev.cqlgate.solr.SolrCluster;
import dev.cqlgate.solr.SolrNodeHealth;
import dev.cqlgate.solr.SolrOptions;
import dev.cqlgate.types.DocumentFields;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the gateway's client of Solr. */
public final class SolrClusters {
  /** The name of an empty file that is created once this gateway has reached Solr. */
  private static final String REACHED_MARKER = "solr-reached";

  private static final Pattern OLD_VERSION = Pattern.compile("[1-8]\\.");

  private static final Logger LOG = LoggerFactory.getLogger(SolrClusters.class);

  private SolrClusters() {}

  /**
   * Connects, and checks Solr's version. If no node replies at a gateway's first start, the address
   * is likely wrong, and a {@link StartupException} is thrown. At a later start it is likely an
   * outage, which must not keep ordinary CQL from running.
   */
  public static SolrCluster connect(SolrSettings settings, Path dataDir, Clock clock) {
    SolrCluster cluster = SolrCluster.connect(options(settings), clock);
    try {
      // The two checks overlap, so that a silent node costs one timeout rather than two.
      CompletableFuture<Map<URI, String>> versions = cluster.versions();
      List<SolrNodeHealth> health = cluster.probe();
      versions.join().forEach(SolrClusters::requireVersion);
      checkReachable(health, dataDir);
      return cluster;
    } catch (StartupException e) {
      cluster.close();
      throw e;
    }
  }

  private static void requireVersion(URI node, String version) {
    if (OLD_VERSION.matcher(version).lookingAt()) {
      throw new StartupException(
          "Solr at "
              + node
              + " runs version "
              + version
              + ", and cqlgate needs 9 or 10. Upgrade it, or name another in --solr");
    }
  }

  private static void checkReachable(List<SolrNodeHealth> nodes, Path dataDir) {
    Path marker = dataDir.resolve(REACHED_MARKER);
    if (nodes.stream().anyMatch(SolrNodeHealth::up)) {
      try {
        Files.createDirectories(dataDir);
        Files.write(marker, new byte[0]);
      } catch (IOException e) {
        throw new StartupException(
            "Cannot write to " + dataDir + " (" + e + "). Choose another folder with --data-dir",
            e);
      }
    } else if (Files.exists(marker)) {
      LOG.warn(
          "Starting without Solr. Searches fail, and writes wait in the journal, until it is back");
    } else {
      throw new StartupException(
          nodes.get(0).problem().orElseThrow().replaceFirst("\\.$", "")
              + ". Check that Solr runs, and the URL in --solr");
    }
    nodes.forEach(node -> node.problem().ifPresent(problem -> LOG.warn("{}", problem)));
  }

  private static SolrOptions options(SolrSettings settings) {
    if (settings.urls().isEmpty()) {
      throw new StartupException(
          "No Solr node is named. Pass --solr http://HOST:PORT/solr, or set solr.urls");
    }
    Optional<SolrOptions.Login> login =
        settings
            .username()
            .map(name -> new SolrOptions.Login(name, settings.password().orElseThrow().value()));
    try {
      return new SolrOptions(settings.urls(), login, tls(settings.tls()), DocumentFields.ID);
    } catch (IllegalArgumentException e) {
      throw new StartupException("solr.urls: " + e.getMessage(), e);
    }
  }

  private static Optional<SSLContext> tls(SolrTlsSettings tls) {
    return tls.keystore().isPresent() || tls.truststore().isPresent()
        ? Optional.of(
            KeyStores.context(
                tls.keystore(), tls.keystorePassword(), tls.truststore(), tls.truststorePassword()))
        : Optional.empty();
  }
}
