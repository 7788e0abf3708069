package dev.cqlgate.gateway.http.solr;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.gateway.http.HttpCall;
import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.solrapi.SolrApi;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.update.UpdateHandler;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the path, the parameters and the content of a request as Solr does. */
public final class SolrRequests {
  static final String PREFIX = "/solr/";

  private static final String FORM = "application/x-www-form-urlencoded";
  private static final String MULTIPART = "multipart/form-data";
  private static final Pattern CHARSET =
      Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\\s;\"]+)");
  private static final Pattern FORMAT =
      Pattern.compile("(?:^|&|name=\")wt(?:=|\"(?s:.{0,200}?)\r\n\r\n)(\\w+)");

  /** How far into a body the format of an error is looked for, and the kind of its content. */
  private static final int PEEK_BYTES = 16 << 10;

  /** The body of an update may be far larger than that of a search, and too large for a form. */
  private static final int MAX_UPDATE_FORM_BYTES = 256 << 10;

  private SolrRequests() {}

  static ApiRequest of(HttpCall call) {
    String[] parts = (call.path() + "/").substring(PREFIX.length()).split("/", 2);
    String path = "/" + withoutEndSlashes(parts.length == 1 ? "" : parts[1]);
    FormFields fields =
        new FormFields(
            (path + "/").startsWith("/update/") ? MAX_UPDATE_FORM_BYTES : Integer.MAX_VALUE);
    fields.decode(ISO_8859_1.encode(call.query()), UTF_8);
    Optional<Content> content =
        readBody(path, new Content(call.contentType(), call.content()), fields);
    return new ApiRequest(
        call.id(), call.session(), parts[0], path, fields.toParameters(), content);
  }

  /** The {@code wt} of a request that may be malformed, or cut short. SolrJ puts it in its form. */
  public static Parameters formatOf(HttpCall call) {
    Content body = new Content(call.contentType(), call.content());
    boolean isForm = body.mediaType().equals(FORM) || body.mediaType().equals(MULTIPART);
    Matcher format = FORMAT.matcher(call.query() + "&" + (isForm ? peek(body) : ""));
    if (format.find()) {
      return Parameters.of("wt", format.group(1));
    }
    return call.path().contains("/update") ? SolrApi.updateDefaults(body) : Parameters.NONE;
  }

  private static Optional<Content> readBody(String path, Content body, FormFields fields) {
    if (body.length() == 0) {
      return Optional.empty();
    } else if (body.mediaType().equals(MULTIPART)) {
      return MultipartForm.decode(body, fields);
    } else if (!body.mediaType().equals(FORM)) {
      return Optional.of(body);
    }
    // curl labels every body as a form, unless it is told otherwise.
    String start = peek(body).stripLeading();
    if (start.startsWith("{") || start.startsWith("[") || start.startsWith("/")) {
      return Optional.of(new Content("application/json", body.bytes()));
    } else if (start.startsWith("<")) {
      return Optional.of(new Content("application/xml", body.bytes()));
    } else if (UpdateHandler.serves(path) && !UpdateHandler.isForm(body.bytes())) {
      return Optional.of(body);
    }
    fields.decode(body.bytes(), charsetOf(body.type()));
    return Optional.empty();
  }

  private static String peek(Content body) {
    return ISO_8859_1.decode(body.bytes().slice(0, Math.min(body.length(), PEEK_BYTES))).toString();
  }

  private static Charset charsetOf(String contentType) {
    Matcher charset = CHARSET.matcher(contentType);
    try {
      return charset.find() ? Charset.forName(charset.group(1)) : UTF_8;
    } catch (IllegalArgumentException unknown) {
      throw new HttpError(
          415, "The charset %s is unknown. Send UTF-8".formatted(quote(charset.group(1))));
    }
  }

  private static String withoutEndSlashes(String path) {
    int end = path.length();
    while (end > 0 && path.charAt(end - 1) == '/') {
      end--;
    }
    return path.substring(0, end);
  }
}
