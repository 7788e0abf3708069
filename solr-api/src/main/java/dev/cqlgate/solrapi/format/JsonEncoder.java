package dev.cqlgate.solrapi.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.solrapi.request.Parameters;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;
import org.apache.solr.common.util.SolrJSONWriter;
import org.jspecify.annotations.Nullable;

/**
 * Solr's JSON.
 *
 * @param namedListStyle the value of {@code json.nl}
 */
record JsonEncoder(String namedListStyle, boolean indent) implements ReplyEncoder {
  private static final String WITH_TYPES = "arrntv";
  private static final List<String> STYLES = List.of("flat", "map", "arrarr", "arrmap", WITH_TYPES);

  static JsonEncoder of(Parameters parameters, boolean indent) {
    String style = parameters.text("json.nl").orElse("flat");
    if (!STYLES.contains(style)) {
      throw Parameters.wrongValue("json.nl", "one of " + String.join(", ", STYLES), style);
    }
    // SolrJ compares styles by identity.
    return new JsonEncoder(style.intern(), indent);
  }

  @Override
  public String contentType() {
    return "application/json; charset=utf-8";
  }

  @Override
  public void write(NamedList<Object> reply, OutputStream out) throws IOException {
    try (Writer text = new OutputStreamWriter(out, UTF_8)) {
      SolrJSONWriter json = new DocumentWriter(text).setIndent(indent);
      json.writeNamedListAsMapWithDups(null, reply);
      json._writeChar('\n');
      json.close();
    }
  }

  /** Adds what SolrJ's writer leaves to the server: lists of documents, and one style. */
  private final class DocumentWriter extends SolrJSONWriter {
    DocumentWriter(Writer out) {
      super(out, JsonEncoder.this.namedListStyle);
    }

    @Override
    public void writeVal(@Nullable String name, @Nullable Object value, boolean raw)
        throws IOException {
      if (value instanceof String text) {
        writeStr(name, text, true);
      } else if (value instanceof SolrDocumentList documents) {
        writeNamedList(name, withCounts(documents));
      } else if (value instanceof SolrDocument document) {
        NamedList<Object> fields = new SimpleOrderedMap<>(document.size());
        document.iterator().forEachRemaining(field -> fields.add(field.getKey(), field.getValue()));
        writeNamedList(name, fields);
      } else if (value instanceof NamedList<?> entries) {
        writeNamedList(name, entries);
      } else if (value instanceof BigInteger || value instanceof BigDecimal) {
        _writeStr(value.toString());
      } else if (value == null || ValueKind.of(value) != ValueKind.STR) {
        super.writeVal(name, value, raw);
      } else {
        writeStr(name, ValueKind.text(value), true);
      }
    }

    @Override
    public void writeNamedList(@Nullable String name, NamedList<?> entries) throws IOException {
      if (entries instanceof SimpleOrderedMap || !namedListStyle.equals(WITH_TYPES)) {
        super.writeNamedList(name, entries);
        return;
      }
      List<NamedList<Object>> typed = new ArrayList<>();
      for (int i = 0; i < entries.size(); i++) {
        NamedList<Object> entry = new SimpleOrderedMap<>();
        entry.add("name", entries.getName(i));
        entry.add("type", ValueKind.of(entries.getVal(i)).jsonName());
        entry.add("value", entries.getVal(i));
        typed.add(entry);
      }
      writeVal(name, typed, false);
    }
  }

  private static NamedList<Object> withCounts(SolrDocumentList documents) {
    NamedList<Object> list = new SimpleOrderedMap<>();
    list.add("numFound", documents.getNumFound());
    list.add("start", documents.getStart());
    if (documents.getMaxScore() != null) {
      list.add("maxScore", documents.getMaxScore());
    }
    if (documents.getNumFoundExact() != null) {
      list.add("numFoundExact", documents.getNumFoundExact());
    }
    list.add("docs", new ArrayList<>(documents));
    return list;
  }
}
