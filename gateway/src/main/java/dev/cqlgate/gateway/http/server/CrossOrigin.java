package dev.cqlgate.gateway.http.server;

import dev.cqlgate.gateway.http.HttpReply;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The headers of CORS, by which the pages of the listed origins may read searches. */
final class CrossOrigin {
  private final Set<String> origins;

  CrossOrigin(List<URI> origins) {
    this.origins =
        origins.stream()
            .map(CrossOrigin::asBrowsersWriteIt)
            .collect(Collectors.toUnmodifiableSet());
  }

  boolean allows(HttpHeaders request) {
    return origins.contains(request.get("Origin", ""));
  }

  /** A browser asks first, without a login, before it sends a login or JSON. */
  boolean isPreflight(RequestHead head) {
    return head.method().equals("OPTIONS") && allows(head.headers());
  }

  HttpReply preflightReply(HttpHeaders request) {
    return HttpReply.text(200, "")
        .withHeader("Access-Control-Allow-Methods", "GET, HEAD, POST")
        .withHeader(
            "Access-Control-Allow-Headers",
            request.get("Access-Control-Request-Headers", "Authorization, Content-Type"))
        .withHeader("Access-Control-Max-Age", "600");
  }

  /** The reply to a search, or its error, for the page that asked. */
  HttpReply share(HttpReply reply, HttpHeaders request) {
    if (origins.isEmpty()) {
      return reply;
    }
    HttpReply varying = reply.withHeader("Vary", "Origin");
    return allows(request)
        ? varying
            .withHeader("Access-Control-Allow-Origin", request.get("Origin"))
            .withHeader("Access-Control-Allow-Credentials", "true")
        : varying;
  }

  private static String asBrowsersWriteIt(URI origin) {
    String usualPort = origin.getScheme().equals("https") ? ":443$" : ":80$";
    return origin.toString().toLowerCase(Locale.ROOT).replaceFirst(usualPort, "");
  }
}
