package dev.cqlgate.gateway.http.solr;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.gateway.http.HttpError;
import dev.cqlgate.solrapi.request.Parameters;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;

/** Collects the parameters of one request, from its URL and its form. */
final class FormFields {
  /** Each takes about 200 bytes of heap, however short it is. */
  static final int MAX_FIELDS = 20_000;

  private final int maxBytes;
  private final Map<String, List<String>> values = new LinkedHashMap<>();
  private int count;
  private long bytes;

  /** Takes the bound on all fields together. Decoding one takes many times its size in heap. */
  FormFields(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Counts fields before they are decoded. */
  void admit(long encodedBytes) {
    bytes += encodedBytes;
    if (bytes > maxBytes) {
      throw new HttpError(
          413,
          "The request's parameters have over %s bytes. Send documents and commands as the body itself, with their Content-Type"
              .formatted(maxBytes));
    }
  }

  /** Adds URL-encoded fields. Bytes beyond ASCII may be escaped or not. */
  void decode(ByteBuffer encoded, Charset charset) {
    admit(encoded.remaining());
    String text =
        new String(
            encoded.array(),
            encoded.arrayOffset() + encoded.position(),
            encoded.remaining(),
            ISO_8859_1);
    for (StringTokenizer pairs = new StringTokenizer(text, "&"); pairs.hasMoreTokens(); ) {
      String[] parts = pairs.nextToken().split("=", 2);
      if (parts.length == 2 || !parts[0].isBlank()) {
        add(unescape(parts[0], charset), parts.length == 1 ? "" : unescape(parts[1], charset));
      }
    }
  }

  void add(String name, String value) {
    if (++count > MAX_FIELDS) {
      throw new HttpError(
          413, "The request has over %s parameters. Send fewer".formatted(MAX_FIELDS));
    }
    values.computeIfAbsent(name, absent -> new ArrayList<>()).add(value);
  }

  Parameters toParameters() {
    return new Parameters(values);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7F) {
        return false;
      }
    }
    return true;
  }

  /** Refuses what it cannot decode, since a guess would search for something else. */
  private static String unescape(String text, Charset charset) {
    try {
      String bytes = URLDecoder.decode(text, ISO_8859_1);
      return charset.equals(UTF_8) && isAscii(bytes)
          ? bytes
          : charset.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
    } catch (IllegalArgumentException e) {
      throw HttpError.badRequest(quote(text) + " is not URL-encoded: write % as %25");
    } catch (CharacterCodingException e) {
      throw HttpError.badRequest("%s is not text in %s".formatted(quote(text), charset));
    }
  }
}
