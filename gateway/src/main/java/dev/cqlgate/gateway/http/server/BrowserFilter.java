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
import java.util.regex.Pattern;

/**
 * Keeps web pages from using the operator's browser to reach this port.
 *
 * <p>DSE's routes change things on a plain GET, which any page can cause with an image tag.
 * Existing scripts send no CSRF token, so routes that change things refuse every request that has a
 * browser's headers. A page can omit those headers only in requests to its own host name, which it
 * may have pointed at this machine (DNS rebinding). The Host header then shows that name, so it is
 * checked too.
 *
 * <p>Searches are open to a person who follows a link, and to pages of the listed origins. Other
 * pages could not read a reply anyway, but its timing would tell them of the data.
 */
final class BrowserFilter {
  private static final List<String> BROWSER_HEADERS =
      List.of("Origin", "Referer", "Sec-Fetch-Site");

  private static final Pattern PORT = Pattern.compile(":\\d*$");

  private final Set<String> ownNames = new HashSet<>(Set.of("localhost"));
  private final boolean loopback;
  private final CrossOrigin crossOrigin;

  /** Takes the port's host names, and whether it listens on loopback only. */
  BrowserFilter(Collection<String> hostNames, boolean loopback, CrossOrigin crossOrigin) {
    hostNames.forEach(name -> ownNames.add(name.toLowerCase(Locale.ROOT)));
    this.loopback = loopback;
    this.crossOrigin = crossOrigin;
  }

  CrossOrigin crossOrigin() {
    return crossOrigin;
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
    if (access == AccessLevel.UPDATE && isFromBrowser(headers)) {
      throw new HttpError(
          403,
          "This route writes rows, so it refuses browsers. Use a Solr client or curl, and send no Origin, Referer or browser's User-Agent.");
    }
    if (access == AccessLevel.SEARCH && isFromOtherPage(headers) && !crossOrigin.allows(headers)) {
      throw new HttpError(
          403,
          "A web page of another origin may not search here. List its origin in the setting http.read_origins, and use fetch.");
    }
    // Off loopback, scripts may use host names that are not in the settings.
    boolean needsKnownName = loopback || (access != AccessLevel.VIEW && mayBeBrowser(headers));
    String host = headers.get("Host");
    if (needsKnownName && host != null && !isOwn(withoutPort(host))) {
      throw new HttpError(
          403,
          "This gateway does not go by the name '%s'. Use its IP address, or add the name to the setting http.host_names."
              .formatted(withoutPort(host)));
    }
  }

  private static boolean isFromBrowser(HttpHeaders headers) {
    return BROWSER_HEADERS.stream().anyMatch(headers::contains) || hasBrowsersAgent(headers);
  }

  private static boolean hasBrowsersAgent(HttpHeaders headers) {
    String agent = headers.get("User-Agent", "");
    return agent.startsWith("Mozilla/") && !agent.contains("PowerShell/");
  }

  /**
   * A page can change Accept-Language, but not remove it. Node's fetch sends it too, but with
   * Sec-Fetch-Mode and no Sec-Fetch-Site, which no page can do.
   */
  private static boolean mayBeBrowser(HttpHeaders headers) {
    return headers.contains("Sec-Fetch-Site")
        || (headers.contains("Accept-Language") && !headers.contains("Sec-Fetch-Mode"));
  }

  private static boolean isFromOtherPage(HttpHeaders headers) {
    String site = headers.get("Sec-Fetch-Site");
    if ("same-origin".equals(site) || "none".equals(site)) {
      return false;
    } else if (headers.contains("Origin")) {
      return site != null || !isOnThisHost("Origin", headers);
    } else if (site != null) {
      return !"navigate".equals(headers.get("Sec-Fetch-Mode"))
          || !headers.get("Sec-Fetch-Dest", "document").equals("document");
    }
    // Browsers send Sec-Fetch-Site only over HTTPS and to localhost. Elsewhere a link is known by
    // asking for HTML.
    return mayBeBrowser(headers)
        && hasBrowsersAgent(headers)
        && !headers.get("Accept", "text/html").contains("text/html")
        && !isOnThisHost("Referer", headers);
  }

  private static boolean isOnThisHost(String urlHeader, HttpHeaders headers) {
    String[] url = headers.get(urlHeader, "").split("/", 4);
    return url.length > 2 && url[2].equalsIgnoreCase(headers.get("Host"));
  }

  private boolean isOwn(String name) {
    return ownNames.contains(name)
        || NetUtil.isValidIpV4Address(name)
        || NetUtil.isValidIpV6Address(name);
  }

  private static String withoutPort(String host) {
    return PORT.matcher(host.strip()).replaceFirst("").toLowerCase(Locale.ROOT);
  }
}
