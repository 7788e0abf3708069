package dev.cqlgate.gateway.http.server;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.gateway.http.RouteRegistry;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the route for a path. */
@ThreadSafe
final class RouteTable {
  record Mount(AccessLevel access, HttpRoute route) {}

  private static final Pattern CORE = Pattern.compile("^(/[^/]*/)[^/.]*\\.[^/]*");

  private final NavigableMap<String, Mount> mounts = new ConcurrentSkipListMap<>();

  void add(String path, AccessLevel access, HttpRoute route) {
    if (mounts.putIfAbsent(path, new Mount(access, route)) != null) {
      throw new IllegalStateException("Two routes claim " + path);
    }
  }

  /** Takes a decoded path. If no route covers it, one that answers 404 does. */
  Mount find(String path) {
    Matcher core = CORE.matcher(path);
    String general =
        core.lookingAt()
            ? core.group(1) + RouteRegistry.ANY_CORE + path.substring(core.end())
            : path;
    // In descending order a path comes before its prefixes, so the longest match wins.
    for (Map.Entry<String, Mount> mount : mounts.descendingMap().entrySet()) {
      if (covers(
          mount.getKey(), mount.getKey().contains(RouteRegistry.ANY_CORE) ? general : path)) {
        return mount.getValue();
      }
    }
    return new Mount(
        AccessLevel.OPEN,
        call -> {
          throw new HttpError(
              404,
              "Nothing is at " + path + ". The routes are " + String.join(" ", mounts.keySet()));
        });
  }

  private static boolean covers(String mounted, String path) {
    boolean isPrefix = mounted.length() > 1 && mounted.endsWith("/");
    return isPrefix
        ? (path + "/").startsWith(mounted)
        : path.equals(mounted) || path.equals(mounted + "/");
  }
}
