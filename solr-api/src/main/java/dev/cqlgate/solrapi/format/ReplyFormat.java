package dev.cqlgate.solrapi.format;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.solr.common.util.NamedList;

/** The format that a request asks its reply in. Immutable. */
public final class ReplyFormat {
  private static final Set<String> PARAMETERS =
      Set.of("wt", "indent", "version", "_", "echoParams", "omitHeader", "json.nl", "json.wrf");

  private final ReplyEncoder encoder;

  private ReplyFormat(ReplyEncoder encoder) {
    this.encoder = encoder;
  }

  /**
   * Checks the parameters that shape a reply.
   *
   * @param storedFields gives the columns that CSV has for {@code fl=*}
   */
  public static ReplyFormat of(Parameters parameters, Supplier<List<String>> storedFields) {
    if (parameters.has("json.wrf")) {
      throw new InvalidSearchException(
          "The parameter 'json.wrf' is refused, since JSONP lets any web page read the reply. Use fetch, and list the page's origin in the setting http.read_origins");
    }
    String name = parameters.text("wt").orElse("xml");
    boolean indent = indents(parameters);
    return new ReplyFormat(
        switch (name) {
          case "xml", "standard", "" -> new XmlEncoder(indent);
          case "json" -> JsonEncoder.of(parameters, indent);
          case "javabin" -> new JavabinEncoder();
          case "csv" -> new CsvEncoder(parameters, storedFields.get());
          default -> throw Parameters.wrongValue("wt", "xml, json, javabin or csv", name);
        });
  }

  /** The nearest format that can hold an error. No parameter is wrong for it. */
  public static ReplyFormat forErrors(Parameters parameters) {
    return new ReplyFormat(
        switch (parameters.text("wt").orElse("")) {
          case "json" -> new JsonEncoder("flat", indents(parameters));
          case "javabin" -> new JavabinEncoder();
          default -> new XmlEncoder(indents(parameters));
        });
  }

  /** Whether a parameter is one that every handler takes. */
  public static boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter) || CsvEncoder.accepts(parameter);
  }

  public String contentType() {
    return encoder.contentType();
  }

  /** For a reply that is known to be small. */
  public ByteBuffer encode(NamedList<Object> reply) {
    return encode(reply, new ReplyBuffer(0, Integer.MAX_VALUE)).bytes();
  }

  /** Empty if the reply takes more bytes, which is found without encoding the rest. */
  public Optional<ByteBuffer> encodeWithin(NamedList<Object> reply, int maxBytes) {
    try {
      return Optional.of(encode(reply, new ReplyBuffer(0, maxBytes)).bytes());
    } catch (BufferOverflowException tooLarge) {
      return Optional.empty();
    }
  }

  /** The bytes that a reply takes, or empty if they are more. It holds none of them. */
  public OptionalInt measure(NamedList<Object> reply, int maxBytes) {
    try {
      return OptionalInt.of(encode(reply, ReplyBuffer.counting(maxBytes)).size());
    } catch (BufferOverflowException tooLarge) {
      return OptionalInt.empty();
    }
  }

  /** Takes no more heap than the size that {@link #measure} gave. */
  public ByteBuffer encodeMeasured(NamedList<Object> reply, int size) {
    return encode(reply, new ReplyBuffer(size, size)).bytes();
  }

  private ReplyBuffer encode(NamedList<Object> reply, ReplyBuffer buffer) {
    try {
      encoder.write(reply, buffer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return buffer;
  }

  private static boolean indents(Parameters parameters) {
    String indent = parameters.text("indent").orElse("");
    return !indent.equals("off") && !indent.equals("false");
  }
}
