package dev.cqlgate.solr.http;

import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.UnknownHostException;
import java.util.Optional;

/**
 * The address of one node, and the login that its requests carry.
 *
 * @param url a base URL for which {@link #addressOf} is present
 * @param authorization the value of the Authorization header
 */
public record Endpoint(URI url, Optional<String> authorization) {
  /**
   * The unresolved address. Unlike {@link URI#getHost}, it allows a container name's underscore.
   */
  public static Optional<InetSocketAddress> addressOf(URI node) {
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

  /** Whether another base URL has the same scheme, host name, port and path. Resolves no name. */
  public boolean isAt(URI other) {
    return url.getScheme().equals(other.getScheme())
        && addressOf(url).equals(addressOf(other))
        && basePath().equals(basePathOf(other));
  }

  InetSocketAddress address() {
    return addressOf(url).orElseThrow();
  }

  boolean isEncrypted() {
    return url.getScheme().equals("https");
  }

  String basePath() {
    return basePathOf(url);
  }

  UnknownHostException unknownHost() {
    return new UnknownHostException("no host is named " + address().getHostString());
  }

  private static String basePathOf(URI url) {
    String path = url.getRawPath().replaceAll("/+$", "");
    return path.isEmpty() ? "/solr" : path;
  }

  /** Leaves out the login. */
  @Override
  public String toString() {
    return url.toString();
  }
}
