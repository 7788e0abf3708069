package dev.cqlgate.solrapi.documents;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/** Reads JSON into {@link InputValue}s. It is as lenient as Solr's parser. */
public final class JsonInput {
  private static final int MAX_DEPTH = 64;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          // The keys of maps are names too, and a table of them would outlive the request.
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxNumberLength(ScalarParser.MAX_NUMBER_CHARS)
                  .build())
          .build();

  private JsonInput() {}

  public static JsonParser open(Reader text) throws IOException {
    return FACTORY.createParser(text);
  }

  /**
   * Reads the value that starts at the parser's current token.
   *
   * @param onPart gets the characters of each name and value
   */
  public static InputValue read(JsonParser parser, IntConsumer onPart) throws IOException {
    JsonToken token = parser.currentToken();
    onPart.accept(parser.getTextLength());
    if (token == JsonToken.START_ARRAY) {
      List<InputValue> elements = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        elements.add(read(parser, onPart));
      }
      return new InputValue.Elements(elements);
    } else if (token == JsonToken.START_OBJECT) {
      List<InputValue.Member> members = new ArrayList<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        onPart.accept(name.length());
        parser.nextToken();
        members.add(new InputValue.Member(name, read(parser, onPart)));
      }
      return new InputValue.Members(members);
    } else if (token == JsonToken.VALUE_NULL) {
      return InputValue.NULL;
    }
    String text = parser.getText();
    return token.isNumeric() ? new InputValue.Numeral(text) : new InputValue.Text(text);
  }

  /** The array or object that a text spells, if it is one and nothing more. */
  public static Optional<InputValue> container(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      JsonToken first = parser.nextToken();
      if (first == null || !first.isStructStart()) {
        return Optional.empty();
      }
      InputValue value = read(parser, chars -> {});
      return parser.nextToken() == null ? Optional.of(value) : Optional.empty();
    } catch (IOException malformed) {
      return Optional.empty();
    }
  }
}
