package dev.cqlgate.gateway.http.server;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.gateway.http.HttpRoute;
import dev.cqlgate.gateway.http.RouteRegistry;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** Finds the route for a path. */
@ThreadSafe
final class RouteTable {
  record Mount(AccessLevel access, HttpRoute route) {}

  private final NavigableMap<String, Mount> mounts =
      new ConcurrentSkipListMap<>(Comparator.reverseOrder());

  void add(String path, AccessLevel access, HttpRoute route) {
    if (mounts.putIfAbsent(path, new Mount(access, route)) != null) {
      throw new IllegalStateException("Two routes claim " + path);
    }
  }

  /** Takes a decoded path. If no route covers it, one that answers 404 does. */
  Mount find(String path) {
    String general = withAnyCore(path);
    // In descending order a path comes before its prefixes, so the longest match wins.
    for (Map.Entry<String, Mount> mount : mounts.entrySet()) {
      if (covers(mount.getKey(), general) || covers(mount.getKey(), path)) {
        return mount.getValue();
      }
    }
    return new Mount(
        AccessLevel.OPEN,
        call -> {
          throw new HttpError(
              404,
              "Nothing is at "
                  + path
                  + ". The routes are "
                  + String.join(" ", mounts.descendingKeySet()));
        });
  }

  private static String withAnyCore(String path) {
    int start = path.indexOf('/', 1) + 1;
    int slash = path.indexOf('/', start);
    int end = slash < 0 ? path.length() : slash;
    int dot = path.indexOf('.', start);
    return start > 0 && dot >= 0 && dot < end
        ? path.substring(0, start) + RouteRegistry.ANY_CORE + path.substring(end)
        : path;
  }

  /** A slash at the end of the path makes no difference. */
  private static boolean covers(String mounted, String path) {
    boolean isPrefix = mounted.length() > 1 && mounted.endsWith("/");
    int length = mounted.length() - (isPrefix ? 1 : 0);
    return path.regionMatches(0, mounted, 0, length)
        && (path.length() == length
            || (path.charAt(length) == '/' && (isPrefix || path.length() == length + 1)));
  }
}
