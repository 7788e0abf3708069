package dev.cqlgate.solr;

import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/**
 * How to reach Solr.
 *
 * @param nodes base URLs such as {@code http://host:8983/solr}
 * @param login sent as basic authentication with every request
 * @param tls the keys and trust for encrypted connections; the JVM's own when empty
 */
public record SolrOptions(List<URI> nodes, Optional<Login> login, Optional<SSLContext> tls) {

  public SolrOptions {
    nodes = List.copyOf(nodes);
    if (nodes.isEmpty()) {
      throw new IllegalArgumentException("At least one Solr URL is needed");
    }
    for (URI node : nodes) {
      boolean web = "http".equals(node.getScheme()) || "https".equals(node.getScheme());
      if (!web || hostOf(node).isEmpty()) {
        throw new IllegalArgumentException(
            "'" + node + "' is not a Solr URL. Write it as http://HOST:PORT/solr");
      }
    }
  }

  /** Unlike {@link URI#getHost}, this takes a name with an underscore, as containers have. */
  static Optional<InetSocketAddress> hostOf(URI node) {
    try {
      URL url = node.toURL();
      return url.getHost().isEmpty()
          ? Optional.empty()
          : Optional.of(
              InetSocketAddress.createUnresolved(
                  url.getHost(), url.getPort() < 0 ? url.getDefaultPort() : url.getPort()));
    } catch (MalformedURLException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** A user of Solr's basic authentication plug-in. */
  public record Login(String username, String password) {
    @Override
    public String toString() {
      return username;
    }
  }
}
