package dev.cqlgate.solrapi.request;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.noggit.JSONParser;
import org.noggit.JSONUtil;
import org.noggit.ObjectBuilder;

/** JSON as Solr reads it: with comments, single quotes, bare words and extra commas. */
public final class SolrJson {
  /** The time to parse a number is quadratic in its length. */
  private static final int MAX_NUMBER_CHARS = 1_000;

  private SolrJson() {}

  /**
   * Reads a text into ordered maps, lists, texts, numbers and booleans, which may hold nulls.
   *
   * @param source what errors call the text, such as {@code json.facet}
   * @return empty for a text without a value, or with the value null
   * @throws InvalidSearchException if it is no JSON, or is nested too deeply
   */
  public static Optional<Object> read(String source, String text, int maxNesting) {
    try {
      JSONParser parser = new JSONParser(text);
      if (parser.nextEvent() == JSONParser.EOF) {
        return Optional.empty();
      }
      return Optional.ofNullable(new BoundedBuilder(parser, source, maxNesting).getValStrict());
    } catch (JSONParser.ParseException | NumberFormatException | IOException malformed) {
      throw new InvalidSearchException(
          "Cannot parse the JSON of %s: %s"
              .formatted(source, quote(String.valueOf(malformed.getMessage()))));
    }
  }

  /** Strict JSON on one line, for what {@link #read} gives. */
  public static String write(Object value) {
    return JSONUtil.toJSON(value, -1);
  }

  /**
   * Merges two values as Solr merges the parts of a JSON request: objects by their keys, and {@code
   * filter} and {@code fields} into lists. Otherwise the later value wins.
   */
  public static Object merge(Object earlier, Object later) {
    if (!(earlier instanceof Map<?, ?> first && later instanceof Map<?, ?> second)) {
      return later;
    }
    Map<Object, Object> merged = new LinkedHashMap<>(first);
    second.forEach(
        (key, value) -> {
          if (value != null) {
            boolean isList = "filter".equals(key) || "fields".equals(key);
            merged.merge(key, value, isList ? SolrJson::concatenate : SolrJson::merge);
          }
        });
    return merged;
  }

  private static Object concatenate(Object earlier, Object later) {
    List<Object> both = new ArrayList<>(items(earlier));
    both.addAll(items(later));
    return both;
  }

  /** The items of a list, or else the value alone. */
  public static List<?> items(Object value) {
    return value instanceof List<?> list ? list : List.of(value);
  }

  private static final class BoundedBuilder extends ObjectBuilder {
    private final JSONParser events;
    private final String source;
    private final int maxNesting;

    BoundedBuilder(JSONParser events, String source, int maxNesting) throws IOException {
      super(events);
      this.events = events;
      this.source = source;
      this.maxNesting = maxNesting;
    }

    @Override
    public Object getVal() throws IOException {
      if (events.getLevel() > maxNesting) {
        throw new InvalidSearchException(
            "The JSON of %s is nested more than %s levels deep".formatted(source, maxNesting));
      }
      return super.getVal();
    }

    @Override
    public Object getBigNumber() throws IOException {
      String digits = events.getNumberChars().toString();
      if (digits.length() > MAX_NUMBER_CHARS) {
        throw new NumberFormatException("a number can have " + MAX_NUMBER_CHARS + " characters");
      }
      return new BigDecimal(digits);
    }
  }
}
