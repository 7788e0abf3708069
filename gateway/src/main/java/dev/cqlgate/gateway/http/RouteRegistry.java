package dev.cqlgate.gateway.http;

/** Where routes are mounted. */
public interface RouteRegistry {
  /** As the second segment of a path, it stands for any name with a dot in it. */
  String ANY_CORE = "KEYSPACE.TABLE";

  /**
   * Serves a path. A path that ends in a slash, except {@code /} itself, covers all below it too.
   */
  void mount(String path, AccessLevel access, HttpRoute route);
}
