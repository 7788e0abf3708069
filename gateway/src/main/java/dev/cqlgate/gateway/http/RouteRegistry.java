package dev.cqlgate.gateway.http;

/** Where routes are mounted. */
public interface RouteRegistry {
  /**
   * Serves a path. A path that ends in a slash, except {@code /} itself, covers all below it too.
   */
  void mount(String path, AccessLevel access, HttpRoute route);
}
