package dev.cqlgate.schema.edit;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadCapability;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.JacksonFeatureSet;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Fills an element from the JSON of {@code ADD path WITH json}. */
final class JsonElements {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS,
              JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private JsonElements() {}

  /** For schema.xml: scalars become attributes, objects elements, and arrays repeated elements. */
  static Element intoSchema(Element element, String json) {
    return withMembers(element, parse(json));
  }

  /**
   * For solrconfig.xml, whose plug-ins take named lists such as {@code <lst>} and {@code <str>}.
   */
  static Element intoConfig(Element element, String json) {
    return element.plus(namedValues(parse(json)));
  }

  private static JsonNode parse(String json) {
    try (JsonParser parser = new RepeatableKeys(JSON.createParser(json))) {
      JsonNode root = JSON.readTree(parser);
      if (root == null || !root.isObject()) {
        throw new SchemaException("WITH takes a JSON object, such as {\"analyzer\": {...}}");
      }
      return root;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr());
      String problem =
          e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at .*", "");
      throw new SchemaException("The JSON after WITH is malformed" + place + ": " + problem, e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read a string", e);
    }
  }

  /**
   * Makes Jackson collect a repeated key into an array. Scripts repeat "filter" for each filter, as
   * in XML.
   */
  private static final class RepeatableKeys extends JsonParserDelegate {
    RepeatableKeys(JsonParser parser) {
      super(parser);
    }

    @Override
    public JacksonFeatureSet<StreamReadCapability> getReadCapabilities() {
      return super.getReadCapabilities().with(StreamReadCapability.DUPLICATE_PROPERTIES);
    }
  }

  private static Element withMembers(Element element, JsonNode object) {
    Element filled = element;
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      String name = member.getKey();
      JsonNode value = member.getValue();
      if (value.isValueNode()) {
        filled = filled.with(name, value.asText());
        continue;
      }
      for (JsonNode item : value.isArray() ? value : List.of(value)) {
        if (!item.isObject()) {
          throw new SchemaException(
              "Each item of \"%s\" must be an object, such as {\"class\": \"...\"}, and not %s"
                  .formatted(name, item));
        }
        filled = filled.plus(withMembers(Element.named(name), item));
      }
    }
    return filled;
  }

  private static List<Element> namedValues(JsonNode object) {
    return object.properties().stream()
        .map(member -> value(member.getValue()).with("name", member.getKey()))
        .toList();
  }

  private static Element value(JsonNode value) {
    if (value.isObject()) {
      return Element.named("lst").plus(namedValues(value));
    } else if (!value.isArray()) {
      return Element.named(scalarName(value)).withText(value.asText());
    }
    // A named list is written as an array of objects, since a name may occur twice in it.
    boolean isNamedList = value.path(0).isObject();
    List<Element> items = new ArrayList<>();
    value.forEach(item -> items.addAll(item.isObject() ? namedValues(item) : List.of(value(item))));
    return Element.named(isNamedList ? "lst" : "arr").plus(items);
  }

  private static String scalarName(JsonNode scalar) {
    if (scalar.isNumber()) {
      return scalar.isIntegralNumber() ? "int" : "float";
    }
    return scalar.isBoolean() ? "bool" : "str";
  }
}
