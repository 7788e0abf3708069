package dev.cqlgate.gateway.http.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cqlgate.concurrent.Clock;
import dev.cqlgate.gateway.http.HttpReply;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.schema.xml.XmlWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes a successful reply in Solr's format, which scripts written for DSE expect. */
final class SolrReplyWriter {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final boolean json;
  private final Clock clock;
  private final long startNanos;

  /**
   * Takes the value of {@code wt}. Create it before the work: it validates that, and starts QTime.
   */
  SolrReplyWriter(String format, Clock clock) {
    this.clock = clock;
    this.startNanos = clock.nanoTime();
    this.json = OptionValues.oneOf("reply format", format, List.of("xml", "json")).equals("json");
  }

  /** The values are maps, lists, strings, numbers and booleans. */
  HttpReply write(Map<String, ?> content) {
    Map<String, Object> header = new LinkedHashMap<>();
    header.put("status", 0);
    header.put("QTime", (int) Duration.ofNanos(clock.nanoTime() - startNanos).toMillis());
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
