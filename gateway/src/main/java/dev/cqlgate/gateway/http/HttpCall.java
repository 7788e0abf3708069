package dev.cqlgate.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cqlgate.session.RequestId;
import dev.cqlgate.session.UserSession;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP request that has passed the browser filter and the login, with its whole body. Immutable.
 */
public final class HttpCall {
  private final RequestId id;
  private final String method;
  private final String path;
  private final String query;
  private final @Nullable String contentType;
  private final byte[] body;
  private final @Nullable UserSession session;

  /** Takes ownership of the body. */
  public HttpCall(
      RequestId id,
      String method,
      String path,
      String query,
      @Nullable String contentType,
      byte[] body,
      @Nullable UserSession session) {
    this.id = id;
    this.method = method;
    this.path = path;
    this.query = query;
    this.contentType = contentType;
    this.body = body;
    this.session = session;
  }

  /** Identifies the request in the TRACE log. */
  public RequestId id() {
    return id;
  }

  public String method() {
    return method;
  }

  /** Refuses any other method with a 405. */
  public void requireMethod(String... allowed) {
    if (!List.of(allowed).contains(method())) {
      throw new HttpError(
          405,
          path()
              + " takes "
              + String.join(", ", allowed).replaceFirst(", (\\w+)$", " or $1")
              + ", not "
              + method()
              + ".",
          Map.of("Allow", String.join(", ", allowed)));
    }
  }

  /** The whole path, decoded. */
  public String path() {
    return path;
  }

  /** The URL's query as it was sent, with a character for each byte. */
  public String query() {
    return query;
  }

  /** The parameters in the URL. */
  public Map<String, String> parameters() {
    Map<String, String> parameters = new LinkedHashMap<>();
    decode(new String(query.getBytes(ISO_8859_1), UTF_8), parameters);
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

  public String contentType() {
    return Objects.requireNonNullElse(contentType, "");
  }

  public boolean hasForm() {

    return contentType != null && contentType.startsWith("application/x-www-form-urlencoded");
  }

  public byte[] body() {
    return body.clone();
  }

  /** The body without a copy, which the caller must not change. */
  public ByteBuffer content() {
    return ByteBuffer.wrap(body);
  }

  /** The user's session with Cassandra. An {@link AccessLevel#OPEN} route has none. */
  public UserSession session() {
    return requireNonNull(session, "An open route has no session");
  }

  private static void decode(String encoded, Map<String, String> parameters) {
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
