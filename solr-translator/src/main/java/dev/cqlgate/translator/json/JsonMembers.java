package dev.cqlgate.translator.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A leniently parsed JSON object from {@code solr_query}. Every scalar is text, as in a Solr
 * request, and a repeated key is equivalent to an array.
 */
public final class JsonMembers {
  private static final JsonFactory LENIENT =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS)
          // Keys are user input, so they must not accumulate in Jackson's shared symbol table.
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();
  private static final String JSON_ESCAPES = "\"'\\/bfnrtu";
  private static final Pattern PARSER_DETAILS =
      Pattern.compile(" ?\\((for \\w+ starting|start marker) at .*", Pattern.DOTALL);

  private final Map<String, List<String>> scalars = new LinkedHashMap<>();
  private final Map<String, JsonMembers> objects = new LinkedHashMap<>();

  private JsonMembers() {}

  static JsonMembers empty() {
    return new JsonMembers();
  }

  /** Reads a text that starts with a brace. Surplus closing braces may follow the object. */
  static JsonMembers read(String text, int maxNesting) {
    String json = keepLuceneEscapes(text);
    try (JsonParser parser = LENIENT.createParser(json)) {
      JsonMembers root = new JsonMembers();
      parser.nextToken();
      root.readMembers(parser, 1, maxNesting);
      String rest = json.substring((int) parser.currentLocation().getCharOffset());
      if (!rest.replace('}', ' ').isBlank()) {
        throw malformed("text follows the object: " + InvalidSearchException.quote(rest.strip()));
      }
      return root;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw malformed(
          PARSER_DETAILS.matcher(e.getOriginalMessage()).replaceFirst("")
              + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** The keys that hold scalars, in the order of the text. */
  public Set<String> scalarKeys() {
    return Collections.unmodifiableSet(scalars.keySet());
  }

  public Set<String> objectKeys() {
    return Collections.unmodifiableSet(objects.keySet());
  }

  public List<String> all(String key) {
    return List.copyOf(scalars.getOrDefault(key, List.of()));
  }

  Optional<JsonMembers> object(String key) {
    return Optional.ofNullable(objects.get(key));
  }

  Optional<String> text(String key) {
    List<String> values = scalars.getOrDefault(key, List.of());
    if (values.stream().distinct().count() > 1) {
      throw new InvalidSearchException(
          "\"%s\" takes one value in solr_query, but has %s".formatted(key, values.size()));
    }
    return values.stream().findFirst();
  }

  Optional<Boolean> flag(String key) {
    return text(key)
        .map(String::strip)
        .map(
            value -> {
              if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
                throw wrongValue(key, "true or false", value);
              }
              return Boolean.valueOf(value);
            });
  }

  Optional<Integer> integer(String key, int min) {
    return text(key).map(value -> parseInteger(key, value, min));
  }

  public static InvalidSearchException wrongValue(String key, String expected, String value) {
    return new InvalidSearchException(
        "\"%s\" in solr_query must be %s, not %s"
            .formatted(key, expected, InvalidSearchException.quote(value)));
  }

  private static int parseInteger(String key, String value, int min) {
    return parseInteger(value, min, expected -> wrongValue(key, expected, value));
  }

  /** Reads a whole number, or throws the error that is made from what was expected. */
  public static int parseInteger(
      String value, int min, Function<String, InvalidSearchException> error) {
    String expected = "a whole number from " + min + " to " + Integer.MAX_VALUE;
    int number;
    try {
      number = Integer.parseInt(value.strip().replaceFirst("\\.0*$", ""));
    } catch (NumberFormatException notANumber) {
      throw error.apply(expected);
    }
    if (number < min) {
      throw error.apply(expected);
    }
    return number;
  }

  private void readMembers(JsonParser parser, int depth, int maxNesting) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName().strip();
      parser.nextToken();
      readValue(parser, key, depth, maxNesting);
    }
  }

  private void readValue(JsonParser parser, String key, int depth, int maxNesting)
      throws IOException {
    JsonToken token = parser.currentToken();
    if (token.isStructStart() && depth >= maxNesting) {
      throw malformed("it is nested more than " + maxNesting + " levels deep");
    }
    if (token == JsonToken.START_OBJECT) {
      objects
          .computeIfAbsent(key, absent -> new JsonMembers())
          .readMembers(parser, depth + 1, maxNesting);
    } else if (token == JsonToken.START_ARRAY) {
      scalars.computeIfAbsent(key, absent -> new ArrayList<>());
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        readValue(parser, key, depth + 1, maxNesting);
      }
    } else {
      List<String> values = scalars.computeIfAbsent(key, absent -> new ArrayList<>());
      if (token != JsonToken.VALUE_NULL) {
        values.add(parser.getText());
      }
    }
  }

  /**
   * Doubles each backslash that is not a JSON escape, so that {@code a\:b} keeps its Lucene escape.
   */
  private static String keepLuceneEscapes(String text) {
    if (text.indexOf('\\') < 0) {
      return text;
    }
    StringBuilder json = new StringBuilder(text.length() + 8);
    boolean escaped = false;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (escaped && JSON_ESCAPES.indexOf(next) < 0) {
        json.append('\\');
      }
      json.append(next);
      escaped = !escaped && next == '\\';
    }
    return json.toString();
  }

  private static InvalidSearchException malformed(String reason) {
    return new InvalidSearchException("Cannot read the JSON in solr_query: " + reason);
  }
}
