package dev.cqlgate.gateway.http.server;

import dev.cqlgate.gateway.http.AccessLevel;
import dev.cqlgate.gateway.http.HttpError;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Keeps web pages from using the operator's browser to reach this port.
 *
 * <p>DSE's routes change things on a plain GET, which any page can cause with an image tag.
 * Existing scripts send no CSRF token, so management routes refuse every request that has a
 * browser's headers. A page can omit those headers only in requests to its own host name, which it
 * may have pointed at this machine (DNS rebinding). The Host header then shows that name, so it is
 * checked too.
 */
final class BrowserFilter {
  private static final List<String> BROWSER_HEADERS =
      List.of("Origin", "Referer", "Sec-Fetch-Site");

  private final Set<String> ownNames = new HashSet<>(Set.of("localhost"));
  private final boolean loopback;

  /** Takes the port's host names, and whether it listens on loopback only. */
  BrowserFilter(Collection<String> hostNames, boolean loopback) {
    hostNames.forEach(name -> ownNames.add(name.toLowerCase(Locale.ROOT)));
    this.loopback = loopback;
  }

  /** Throws a 403 if the request may not use a route of this level. */
  void check(AccessLevel access, HttpHeaders headers) {
    if (access == AccessLevel.OPEN) {
      return;
    }
    if (access == AccessLevel.MANAGE && isFromBrowser(headers)) {
      throw new HttpError(
          403, "This route manages indexes, so it refuses browsers. Use dsetool or curl.");
    }
    // Off loopback, scripts may use host names that are not in the settings. Such a request passes
    // unless it has Accept-Language, which a page can change but not remove.
    boolean needsKnownName =
        loopback || (access == AccessLevel.MANAGE && headers.contains("Accept-Language"));
    String host = headers.get("Host");
    if (needsKnownName && host != null && !isOwn(withoutPort(host))) {
      throw new HttpError(
          403,
          "This gateway does not go by the name '%s'. Use its IP address, or add the name to the setting http.host_names."
              .formatted(withoutPort(host)));
    }
  }

  private static boolean isFromBrowser(HttpHeaders headers) {
    String agent = String.valueOf(headers.get("User-Agent"));
    return BROWSER_HEADERS.stream().anyMatch(headers::contains)
        || (agent.startsWith("Mozilla/") && !agent.contains("PowerShell/"));
  }

  private boolean isOwn(String name) {
    return ownNames.contains(name)
        || NetUtil.isValidIpV4Address(name)
        || NetUtil.isValidIpV6Address(name);
  }

  private static String withoutPort(String host) {
    return host.strip().replaceFirst(":\\d*$", "").toLowerCase(Locale.ROOT);
  }
}
