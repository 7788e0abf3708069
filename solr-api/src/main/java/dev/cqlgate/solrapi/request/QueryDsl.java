package dev.cqlgate.solrapi.request;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a query of Solr's JSON query language into the same query with local parameters. The result
 * is still the user's text, and must be rewritten like any other.
 */
public final class QueryDsl {
  private static final String PARAMETER = "param";
  private static final Pattern NAME = Pattern.compile("[\\p{javaJavaIdentifierPart}.]++");

  private QueryDsl() {}

  /** Takes a text or an object, as {@link SolrJson#read} gives them. */
  public static String toQuery(@Nullable Object query) {
    if (query instanceof String text) {
      return text;
    }
    return reference(query).map(name -> "{!v=" + name + "}").orElseGet(() -> call(query, ""));
  }

  private static String call(@Nullable Object query, String tags) {
    if (!(query instanceof Map<?, ?> object) || object.size() != 1) {
      throw new InvalidSearchException(
          "A query in JSON is a text, or an object with the name of one query parser, not "
              + quote(query == null ? "null" : SolrJson.write(query)));
    }
    String parser = String.valueOf(object.keySet().iterator().next());
    Object arguments = object.get(parser);
    if (parser.startsWith("#")) {
      String all = (tags.isEmpty() ? "" : tags + ",") + parser.substring(1);
      boolean isText = arguments instanceof String || reference(arguments).isPresent();
      return call(isText ? Map.of("lucene", arguments) : arguments, all);
    }
    StringBuilder call = new StringBuilder("{!").append(name(parser));
    call.append(tags.isEmpty() ? "" : " tag=" + quoted(tags));
    if (arguments instanceof Map<?, ?> byName && reference(arguments).isEmpty()) {
      byName.forEach((name, value) -> append(String.valueOf(name), value, call));
    } else {
      append("query", arguments, call);
    }
    return call.append('}').toString();
  }

  private static void append(String name, @Nullable Object value, StringBuilder call) {
    boolean isBody = name.equals("query");
    if (value == null || (isBody && value instanceof List)) {
      throw new InvalidSearchException(
          "In a query in JSON, %s cannot be %s"
              .formatted(quote(name), value == null ? "null" : "a list"));
    }
    for (Object item : SolrJson.items(value)) {
      call.append(' ').append(isBody ? "v" : name(name)).append('=');
      boolean isScalar = item instanceof Number || item instanceof Boolean;
      call.append(
          reference(item).orElseGet(() -> quoted(isScalar ? item.toString() : toQuery(item))));
      Parameters.checkLength(call.length());
    }
  }

  /** The {@code $name} for <code>{"param": "name"}</code>. */
  private static Optional<String> reference(@Nullable Object value) {
    return value instanceof Map<?, ?> object
            && object.size() == 1
            && object.get(PARAMETER) instanceof String name
        ? Optional.of("$" + quoted(name))
        : Optional.empty();
  }

  private static String name(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new InvalidSearchException(
          "In a query in JSON, %s names no query parser and no parameter".formatted(quote(name)));
    }
    return name;
  }

  /** With Unicode escapes, since backslashes would double at each level of nesting. */
  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\u" + "005c").replace("\"", "\\u" + "0022") + '"';
  }
}
