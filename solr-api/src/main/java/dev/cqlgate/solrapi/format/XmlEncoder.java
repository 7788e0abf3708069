package dev.cqlgate.solrapi.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Map;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.FastWriter;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.XML;
import org.jspecify.annotations.Nullable;

/** Solr's XML, for which SolrJ has only a reader and the escapes. */
record XmlEncoder(boolean indent) implements ReplyEncoder {
  @Override
  public String contentType() {
    return "application/xml; charset=utf-8";
  }

  @Override
  public void write(NamedList<Object> reply, OutputStream out) throws IOException {
    try (Writer text = new FastWriter(new OutputStreamWriter(out, UTF_8))) {
      text.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<response>");
      writeEntries(reply, 1, text);
      text.write("\n</response>\n");
    }
  }

  private void writeValue(@Nullable Object name, @Nullable Object value, int depth, Writer out)
      throws IOException {
    ValueKind kind = ValueKind.of(value);
    startLine(depth, out);
    out.append('<').append(kind.tag());
    writeAttribute("name", name, out);
    if (value == null || (kind != ValueKind.RESULT && isEmpty(value))) {
      out.write("/>");
      return;
    }
    if (value instanceof SolrDocumentList documents) {
      writeAttribute("numFound", documents.getNumFound(), out);
      writeAttribute("start", documents.getStart(), out);
      writeAttribute("maxScore", documents.getMaxScore(), out);
      writeAttribute("numFoundExact", documents.getNumFoundExact(), out);
    }
    out.write('>');
    switch (kind) {
      case ARR, RESULT -> {
        for (Object element : ValueKind.elements(value)) {
          writeValue(null, element, depth + 1, out);
        }
        startLine(depth, out);
      }
      case LST, DOC -> {
        writeEntries(
            value instanceof Iterable<?> entries ? entries : ((Map<?, ?>) value).entrySet(),
            depth + 1,
            out);
        startLine(depth, out);
      }
      default -> XML.escapeCharData(allowed(ValueKind.text(value)), out);
    }
    out.append("</").append(kind.tag()).append('>');
  }

  private static boolean isEmpty(Object value) {
    return value instanceof Iterable<?> parts ? !parts.iterator().hasNext() : value.equals("");
  }

  private void writeEntries(Iterable<?> entries, int depth, Writer out) throws IOException {
    for (Object each : entries) {
      Map.Entry<?, ?> entry = (Map.Entry<?, ?>) each;
      writeValue(entry.getKey(), entry.getValue(), depth, out);
    }
  }

  private static void writeAttribute(String name, @Nullable Object value, Writer out)
      throws IOException {
    if (value != null) {
      out.append(' ').append(name).append("=\"");
      XML.escapeAttributeValue(allowed(value.toString()), out);
      out.write('"');
    }
  }

  private void startLine(int depth, Writer out) throws IOException {
    if (indent) {
      out.write('\n');
      for (int level = 1; level < depth; level++) {
        out.write("  ");
      }
    }
  }

  /** SolrJ writes a control character as {@code #1;}, but misses two more that XML cannot hold. */
  private static String allowed(String text) {
    return text.replace("\uFFFE", "#65534;").replace("\uFFFF", "#65535;");
  }
}
