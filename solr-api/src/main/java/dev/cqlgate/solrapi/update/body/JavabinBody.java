package dev.cqlgate.solrapi.update.body;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cqlgate.session.RequestException;
import dev.cqlgate.solrapi.documents.InputValue;
import dev.cqlgate.solrapi.request.Content;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.solr.common.SolrInputDocument;
import org.apache.solr.common.util.DataInputInputStream;
import org.apache.solr.common.util.FastInputStream;
import org.apache.solr.common.util.JavaBinCodec;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * Reads one of SolrJ's update requests. SolrJ's codec allocates whatever a length claims, and nests
 * without end, so each length and level is checked before the codec gets to it.
 */
final class JavabinBody extends JavaBinCodec {
  private static final int MAX_DEPTH = 64;
  private static final int RETAINED_BYTES = 64;

  /** The bits of a tag that give its type, where the others hold a length. */
  private static final int TYPE_BITS = 0xE0;

  /** Javabin's short names for the options of a document or a delete. */
  private static final Map<String, String> OPTIONS =
      Map.of("cw", "commitWithin", "ow", "overwrite", "ver", "_version_");

  private final FastInputStream in;
  private final UpdateCommands commands;
  private int depth;

  /** Whether the values that are being read outlast the documents after them. */
  private boolean retaining;

  private JavabinBody(FastInputStream in, UpdateCommands commands) {
    this.in = in;
    this.commands = commands;
  }

  /** SolrJ's concurrent clients send several requests in one body. */
  static void read(Content body, UpdateCommands commands) {
    ByteBuffer bytes = body.bytes();
    int start = bytes.arrayOffset() + bytes.position();
    FastInputStream in =
        new FastInputStream(
            InputStream.nullInputStream(), bytes.array(), start, start + body.length());
    try {
      while (in.available() > 0) {
        new JavabinBody(in, commands).readRequest();
      }
    } catch (InvalidSearchException | RequestException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException malformed) {
      throw new InvalidSearchException(
          "The body is not a whole update request in javabin. Send it with SolrJ 8 or later");
    }
  }

  /** As in Solr, documents come before deletes, wherever they stand. */
  private void readRequest() throws IOException {
    _init(in);
    tagByte = in.readByte();
    require((byte) (tagByte & TYPE_BITS) == NAMED_LST);
    Map<String, Object> deletes = new HashMap<>();
    for (int left = readSize(in); left > 0; left--) {
      String name = (String) readVal(in);
      switch (name) {
        case "params" -> readParameters();
        case "docs", "docsMap" -> readDocuments();
        case "delById", "delByIdMap", "delByQ" -> {
          retaining = true;
          require(deletes.put(name, Objects.requireNonNullElse(readVal(in), List.of())) == null);
          retaining = false;
        }
        default ->
            throw new InvalidSearchException("The javabin has the unknown part " + quote(name));
      }
    }
    for (Object id : (List<?>) deletes.getOrDefault("delById", List.of())) {
      commands.deleteById(value(id));
    }
    if (deletes.get("delByIdMap") instanceof Map<?, ?> optionsById) {
      optionsById.forEach(
          (id, options) -> {
            applyOptions("delete", options);
            commands.deleteById(value(id));
          });
    } else {
      require(deletes.getOrDefault("delByIdMap", List.of()).equals(List.of()));
    }
    for (Object query : (List<?>) deletes.getOrDefault("delByQ", List.of())) {
      commands.deleteByQuery((String) requireNonNull(query));
    }
  }

  private void readParameters() throws IOException {
    if (readVal(in) instanceof NamedList<?> given) {
      Map<String, List<String>> values = new LinkedHashMap<>();
      for (Map.Entry<String, ?> parameter : given) {
        List<?> each =
            parameter.getValue() instanceof List<?> several
                ? several
                : List.of(parameter.getValue());
        values.put(parameter.getKey(), each.stream().map(String::valueOf).toList());
      }
      commands.parameters(new Parameters(values));
    }
  }

  /** Each document is handed on before the next is read. */
  private void readDocuments() throws IOException {
    byte tag = in.readByte();
    require(tag == NULL || tag == ITERATOR);
    while (tag == ITERATOR && in.peek() != END) {
      Object document = readVal(in);
      if (document instanceof Map.Entry<?, ?> withOptions) {
        applyOptions("add", withOptions.getValue());
        document = withOptions.getKey();
      }
      commands.add(fields((SolrInputDocument) document));
    }
    if (tag == ITERATOR) {
      in.readByte();
    }
  }

  private void applyOptions(String command, @Nullable Object options) {
    if (options != null) {
      ((Map<?, ?>) options)
          .forEach(
              (name, value) -> {
                if (value != null) {
                  commands.option(
                      command,
                      OPTIONS.getOrDefault((String) name, (String) name),
                      value.toString());
                }
              });
    }
  }

  private List<InputValue.Member> fields(SolrInputDocument document) {
    if (document.hasChildDocuments()) {
      throw UpdateCommands.childDocument();
    }
    return document.values().stream()
        .map(
            field ->
                new InputValue.Member(requireNonNull(field.getName()), value(field.getValue())))
        .toList();
  }

  @SuppressWarnings("JavaUtilDate") // Javabin has no other date.
  private InputValue value(@Nullable Object value) {
    if (value == null) {
      return InputValue.NULL;
    } else if (value instanceof String || value instanceof Boolean) {
      return new InputValue.Text(value.toString());
    } else if (value instanceof Number) {
      return new InputValue.Numeral(value.toString());
    } else if (value instanceof Date date) {
      return new InputValue.Text(date.toInstant().toString());
    } else if (value instanceof byte[] bytes) {
      return new InputValue.Bytes(ByteBuffer.wrap(bytes));
    } else if (value instanceof SolrInputDocument) {
      throw UpdateCommands.childDocument();
    } else if (value instanceof Map<?, ?> object) {
      List<InputValue.Member> members = new ArrayList<>();
      object.forEach(
          (name, each) -> members.add(new InputValue.Member(value(name).text(), value(each))));
      return new InputValue.Members(members);
    } else if (value instanceof List<?> list) {
      return new InputValue.Elements(list.stream().map(this::value).toList());
    }
    // An array of primitives. Anything else is malformed, and fails here.
    List<InputValue> elements = new ArrayList<>();
    for (int i = 0; i < Array.getLength(value); i++) {
      commands.chargeValue(0);
      elements.add(value(Array.get(value, i)));
    }
    return new InputValue.Elements(elements);
  }

  @Override
  protected @Nullable Object readObject(DataInputInputStream stream) throws IOException {
    require(++depth <= MAX_DEPTH && tagByte != SOLRDOC && tagByte != SOLRDOCLST);
    if (tagByte == MAP || tagByte == BYTEARR || tagByte == SOLRINPUTDOC) {
      checkLength(peekLength(0));
    } else if (tagByte == PRIMITIVE_ARR) {
      checkLength(peekLength(1));
    }
    // The codec keeps each new shared string, and one byte can then stand for a long one.
    boolean definesString = tagByte == EXTERN_STRING;
    boolean sharesString = (byte) (tagByte & TYPE_BITS) == EXTERN_STRING;
    Object value = super.readObject(stream);
    commands.chargeValue(sharesString && value instanceof String text ? text.length() : 0);
    if (definesString || retaining) {
      commands.retain(RETAINED_BYTES + (value instanceof String text ? 2L * text.length() : 0));
    }
    depth--;
    return value;
  }

  /** The codec would read a shared string whatever its tag, and invalid UTF-8 as other text. */
  @Override
  public CharSequence readStr(DataInputInputStream stream, StringCache cache, boolean asSequence)
      throws IOException {
    require((byte) (tagByte & TYPE_BITS) == STR);
    byte[] utf8 = new byte[readSize(stream)];
    stream.readFully(utf8);
    return UTF_8.newDecoder().decode(ByteBuffer.wrap(utf8)).toString();
  }

  @Override
  public int readSize(DataInputInputStream stream) throws IOException {
    int size = super.readSize(stream);
    if ((byte) (tagByte & TYPE_BITS) != EXTERN_STRING) {
      checkLength(size);
    }
    return size;
  }

  private int peekLength(int skipped) throws IOException {
    return readVInt(
        new FastInputStream(
            InputStream.nullInputStream(),
            in.getBuffer(),
            in.getPositionInBuffer() + skipped,
            in.getEndInBuffer()));
  }

  /** Each element takes a byte at least. */
  private void checkLength(int length) throws IOException {
    require(length >= 0 && length <= in.available());
    commands.chargeValue(length);
  }

  private static void require(boolean condition) throws IOException {
    if (!condition) {
      throw new IOException("Malformed javabin");
    }
  }
}
