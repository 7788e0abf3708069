package dev.cqlgate.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import dev.cqlgate.session.UserSession;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An HTTP request that has passed the login and browser rules. */
public final class HttpCall {
  private final HttpExchange exchange;
  private final byte[] body;
  private final Optional<UserSession> session;

  HttpCall(HttpExchange exchange, byte[] body, Optional<UserSession> session) {
    this.exchange = exchange;
    this.body = body;
    this.session = session;
  }

  public String method() {
    return exchange.getRequestMethod();
  }

  /** Refuses any other method with a 405. */
  public void requireMethod(String... allowed) {
    if (!List.of(allowed).contains(method())) {
      throw new HttpError(
          405,
          path() + " takes " + String.join(" or ", allowed) + ", not " + method() + ".",
          Map.of("Allow", String.join(", ", allowed)));
    }
  }

  /** The whole path, decoded. */
  public String path() {
    return exchange.getRequestURI().getPath();
  }

  /** The parameters in the URL. */
  public Map<String, String> parameters() {
    Map<String, String> parameters = new LinkedHashMap<>();
    decode(exchange.getRequestURI().getRawQuery(), parameters);
    return parameters;
  }

  /** The parameters in the URL, and those in the body if that is a form. */
  public Map<String, String> parametersWithForm() {
    Map<String, String> parameters = parameters();
    if (hasForm()) {
      decode(new String(body, UTF_8), parameters);
    }
    return parameters;
  }

  public boolean hasForm() {
    String contentType = exchange.getRequestHeaders().getFirst("Content-Type");
    return contentType != null && contentType.startsWith("application/x-www-form-urlencoded");
  }

  public byte[] body() {
    return body.clone();
  }

  /** The user's session with Cassandra. An {@link AccessLevel#OPEN} route has none. */
  public UserSession session() {
    return session.orElseThrow();
  }

  private static void decode(@Nullable String encoded, Map<String, String> parameters) {
    if (encoded == null) {
      return;
    }
    for (String pair : encoded.split("&", -1)) {
      if (pair.isBlank()) {
        continue;
      }
      String[] parts = pair.split("=", 2);
      String name = unescape(parts[0]);
      String value = parts.length == 1 ? "" : unescape(parts[1]);
      String earlier = parameters.put(name, value);
      if (earlier != null && !earlier.equals(value)) {
        throw HttpError.badRequest("The parameter '" + name + "' is given twice.");
      }
    }
  }

  private static String unescape(String text) {
    try {
      return URLDecoder.decode(text, UTF_8).strip();
    } catch (IllegalArgumentException e) {
      throw HttpError.badRequest("'" + text + "' is not URL-encoded: write % as %25.");
    }
  }
}
