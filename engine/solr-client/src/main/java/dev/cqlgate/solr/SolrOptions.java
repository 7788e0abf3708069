package dev.cqlgate.solr;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.solr.http.Endpoint;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/**
 * How to reach Solr.
 *
 * @param nodes base URLs such as {@code http://host:8983/solr}
 * @param login sent as basic authentication with every request
 * @param tls the keys and trust for encrypted connections; the JVM's own when empty
 * @param idField the unique key of every collection, by which updates are routed
 */
public record SolrOptions(
    List<URI> nodes, Optional<Login> login, Optional<SSLContext> tls, String idField) {

  public SolrOptions {
    nodes = List.copyOf(nodes);
    if (nodes.isEmpty()) {
      throw new IllegalArgumentException("At least one Solr URL is needed");
    }
    for (URI node : nodes) {
      boolean web = "http".equals(node.getScheme()) || "https".equals(node.getScheme());
      if (!web || Endpoint.addressOf(node).isEmpty()) {
        throw new IllegalArgumentException(
            "'" + node + "' is not a Solr URL. Write it as http://HOST:PORT/solr");
      }
    }
  }

  /** A node's address, with the login. */
  Endpoint endpoint(URI node) {
    return new Endpoint(node, login.map(Login::basicAuthorization));
  }

  /** A user of Solr's basic authentication plug-in. */
  public record Login(String username, String password) {
    private String basicAuthorization() {
      return "Basic "
          + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8));
    }

    @Override
    public String toString() {
      return username;
    }
  }
}
