package dev.cqlgate.gateway.http.server;

import dev.cqlgate.gateway.http.HttpError;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;

/**
 * The request line and the headers of a well-formed request.
 *
 * @param target the URL up to its query
 * @param query as it was sent, with a character for each byte. Browsers and curl leave brackets,
 *     quotes and much else in it unescaped.
 */
record RequestHead(
    String method, URI target, String query, HttpHeaders headers, long declaredBodyBytes) {
  /**
   * Validates what Netty decoded. After an {@link HttpError} from here, the connection must close.
   */
  static RequestHead of(HttpRequest request) {
    Throwable failure = request.decoderResult().cause();
    if (failure instanceof TooLongHttpLineException) {
      throw new HttpError(
          414,
          "The request line is over %s bytes. Send long parameters in a POST form."
              .formatted(RequestDecoder.MAX_LINE_BYTES));
    }
    if (failure instanceof TooLongHttpHeaderException) {
      throw new HttpError(
          431,
          "The request has over %s headers, or over %s bytes of them."
              .formatted(RequestDecoder.MAX_HEADERS, RequestDecoder.MAX_HEADER_BYTES));
    }
    List<String> encodings = request.headers().getAll(HttpHeaderNames.TRANSFER_ENCODING);
    if (!encodings.isEmpty() && !String.join(",", encodings).equalsIgnoreCase("chunked")) {
      throw new HttpError(501, "The only Transfer-Encoding that is supported is chunked.");
    }
    if (failure != null) {
      throw HttpError.badRequest("The request line or a header is not valid HTTP.");
    }
    String[] url = request.uri().split("\\?", 2);
    return new RequestHead(
        request.method().name(),
        parseTarget(url[0].replace("\"", "%22")),
        url.length == 1 ? "" : url[1],
        request.headers(),
        HttpUtil.getContentLength(request, 0L));
  }

  /** The decoded path. Dot segments are kept, and a plus sign is not a space. */
  String path() {
    return String.valueOf(target.getPath());
  }

  /** The method and the undecoded path, which are safe to log: no query, login or line break. */
  @Override
  public String toString() {
    return method + " " + target.getRawPath();
  }

  private static URI parseTarget(String target) {
    try {
      return new URI(target);
    } catch (URISyntaxException e) {
      throw HttpError.badRequest(
          "The URL is not valid: %s at index %s. Percent-encode special characters."
              .formatted(e.getReason(), e.getIndex()));
    }
  }
}
