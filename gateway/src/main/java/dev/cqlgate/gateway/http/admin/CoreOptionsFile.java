package dev.cqlgate.gateway.http.admin;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.types.text.TextFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The YAML file of core options, which dsetool reads from disk and curl sends as a request body.
 */
public final class CoreOptionsFile {
  private CoreOptionsFile() {}

  /**
   * Converts the file to the form that coreOptionsInline takes.
   *
   * @param source the file's name in error messages
   * @throws SchemaException if it is not a YAML mapping
   */
  public static String inline(String source, byte[] content) {
    JsonNode options;
    try {
      options = new YAMLMapper().readTree(TextFiles.decode(content));
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      throw new SchemaException(
          "%s is not YAML%s. Write lines such as 'lenient: true'"
              .formatted(source, place == null ? "" : " at line " + place.getLineNr()));
    }
    if (!options.isObject() && !options.isMissingNode() && !options.isNull()) {
      throw new SchemaException(
          source + " must hold lines such as 'lenient: true', with a blank after the colon");
    }
    return options.properties().stream()
        .filter(option -> !option.getValue().isNull())
        .map(option -> option.getKey() + ":" + text(option.getValue()))
        .collect(Collectors.joining("#"));
  }

  private static String text(JsonNode value) {
    List<String> items = new ArrayList<>();
    value.forEach(item -> items.add(item.asText()));
    return value.isContainerNode() ? String.join(",", items) : value.asText();
  }
}
