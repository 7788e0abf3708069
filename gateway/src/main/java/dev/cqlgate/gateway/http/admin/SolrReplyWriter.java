package dev.cqlgate.gateway.http.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.Values;
import dev.cqlgate.schema.xml.XmlWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A successful reply in Solr's own layout, which scripts written for DSE read. */
final class SolrReplyWriter {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final boolean json;
  private final long startNanos = System.nanoTime();

  /** Takes the value of {@code wt}, before the work begins. */
  SolrReplyWriter(String format) {
    this.json = Values.oneOf("reply format", format, List.of("xml", "json")).equals("json");
  }

  /** The values are maps, lists, texts, numbers and booleans. */
  HttpReply of(Map<String, ?> content) {
    Map<String, Object> header = new LinkedHashMap<>();
    header.put("status", 0);
    header.put("QTime", (int) Duration.ofNanos(System.nanoTime() - startNanos).toMillis());
    Map<String, Object> all = new LinkedHashMap<>(Map.of("responseHeader", header));
    all.putAll(new TreeMap<>(content));
    String text =
        json
            ? JSON.valueToTree(all).toPrettyString() + "\n"
            : XmlWriter.write(members("response", all));
    return HttpReply.of(
        200, "application/" + (json ? "json" : "xml") + "; charset=utf-8", text.getBytes(UTF_8));
  }

  private static Element members(String tag, Map<?, ?> members) {
    Element parent = Element.named(tag);
    for (Map.Entry<?, ?> member : members.entrySet()) {
      parent = parent.plus(element(member.getValue()).with("name", member.getKey().toString()));
    }
    return parent;
  }

  private static Element element(Object value) {
    if (value instanceof Map<?, ?> map) {
      return members("lst", map);
    } else if (value instanceof List<?> items) {
      Element array = Element.named("arr");
      for (Object item : items) {
        array = array.plus(element(item));
      }
      return array;
    }
    String tag =
        Map.of(Boolean.class, "bool", Integer.class, "int", Long.class, "long")
            .getOrDefault(value.getClass(), "str");
    return Element.named(tag).withText(value.toString());
  }
}
