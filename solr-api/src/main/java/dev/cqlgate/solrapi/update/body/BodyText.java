package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.Cells;
import dev.cqlgate.types.text.TextFiles;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes a body. Bytes that are invalid in its encoding are an error, and are never replaced. */
final class BodyText {
  private static final int START_BYTES = 1_024;
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private static final Pattern CHARSET =
      Pattern.compile(";\\s*charset\\s*=\\s*\"?([^\";\\s]+)", Pattern.CASE_INSENSITIVE);

  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*\\sencoding\\s*=\\s*[\"']([\\w.-]+)");

  private BodyText() {}

  /** The text after any byte-order mark. */
  static Reader open(Content body) throws IOException {
    PushbackReader text =
        new PushbackReader(new InputStreamReader(body.open(), charset(body).newDecoder()));
    int first = text.read();
    if (first >= 0 && first != BYTE_ORDER_MARK) {
      text.unread(first);
    }
    return text;
  }

  /** The first characters, by which to tell the format. */
  static String start(Content body) {
    return new String(startBytes(body), charset(body)).replace(BYTE_ORDER_MARK, ' ');
  }

  /** UTF-16 and UTF-32 show in the bytes. Otherwise the header decides, and then XML's own word. */
  static Charset charset(Content body) {
    byte[] start = startBytes(body);
    Matcher header = CHARSET.matcher(body.type());
    Matcher declaration = XML_ENCODING.matcher(new String(start, StandardCharsets.ISO_8859_1));
    Optional<Charset> wide = TextFiles.wideEncoding(start);
    if (wide.isPresent()) {
      return wide.get();
    } else if (new String(start, UTF_8).indexOf(BYTE_ORDER_MARK) == 0) {
      return UTF_8;
    } else if (header.find()) {
      return named(header.group(1));
    }
    // A declaration that was just read as single bytes is not in UTF-16, whatever it says.
    return declaration.lookingAt() && !named(declaration.group(1)).name().startsWith("UTF")
        ? named(declaration.group(1))
        : UTF_8;
  }

  private static byte[] startBytes(Content body) {
    ByteBuffer bytes = body.bytes();
    return Cells.toArray(bytes.slice(bytes.position(), Math.min(START_BYTES, body.length())));
  }

  private static Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new InvalidSearchException(
          "The charset %s is unknown. Send UTF-8".formatted(quote(name)));
    }
  }
}
