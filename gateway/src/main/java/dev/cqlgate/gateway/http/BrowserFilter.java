package dev.cqlgate.gateway.http;

import com.sun.net.httpserver.Headers;
import io.netty.util.NetUtil;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Keeps web pages from using the operator's browser to reach this port.
 *
 * <p>DSE's routes change things on a plain GET, which any page can cause with an image tag. Scripts
 * cannot be asked for a token, so management routes refuse whatever a browser sends. A page can
 * strip the marks of a browser only from requests to its own host name, which it may have pointed
 * at this machine (DNS rebinding); that name then stands in the Host header.
 */
final class BrowserFilter {
  private static final List<String> BROWSER_HEADERS =
      List.of("Origin", "Referer", "Sec-Fetch-Site");

  private final Set<String> ownNames = new HashSet<>(Set.of("localhost"));
  private final boolean loopback;

  /** Takes the names that this port goes by, and whether only this machine can reach it. */
  BrowserFilter(Collection<String> hostNames, boolean loopback) {
    hostNames.forEach(name -> ownNames.add(name.toLowerCase(Locale.ROOT)));
    this.loopback = loopback;
  }

  void check(AccessLevel exposure, Headers headers) {
    if (exposure == AccessLevel.OPEN) {
      return;
    }
    if (exposure == AccessLevel.MANAGE && isFromBrowser(headers)) {
      throw new HttpError(
          403, "This route manages indexes, so it refuses browsers. Use dsetool or curl.");
    }
    // On a network, scripts use names that nobody has told us. They pass unless they send
    // Accept-Language, which a page can change but not remove.
    boolean needsKnownName =
        loopback || (exposure == AccessLevel.MANAGE && headers.containsKey("Accept-Language"));
    String host = headers.getFirst("Host");
    if (needsKnownName && host != null && !isOwn(withoutPort(host))) {
      throw new HttpError(
          403,
          "This gateway does not go by the name '%s'. Use its IP address, or add the name to the setting http.host_names."
              .formatted(withoutPort(host)));
    }
  }

  private static boolean isFromBrowser(Headers headers) {
    String agent = String.valueOf(headers.getFirst("User-Agent"));
    return BROWSER_HEADERS.stream().anyMatch(headers::containsKey)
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
