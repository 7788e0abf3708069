package dev.cqlgate.solrapi.request;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Locale;

/**
 * The body of a request, if that is no form.
 *
 * @param type the Content-Type header, or an empty text
 */
public record Content(String type, ByteBuffer bytes) {
  /** The type without its parameters, in lower case. */
  public String mediaType() {
    return type.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
  }

  public int length() {
    return bytes.remaining();
  }

  /** A new stream of the bytes, which must be on the heap. */
  public InputStream open() {
    return new ByteArrayInputStream(
        bytes.array(), bytes.arrayOffset() + bytes.position(), length());
  }
}
