package dev.cqlgate.solrapi.request;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Expands Solr's <code>${name}</code> and <code>${name:default}</code> in parameters. */
public final class Macros {
  /** The parameter that turns them off. */
  public static final String SWITCH = "expandMacros";

  private static final String START = "${";
  private static final int MAX_DEPTH = 25;

  /** What one macro counts for beside its text, so that empty ones are bounded too. */
  private static final int CHARS_PER_MACRO = 20;

  private final Parameters given;
  private final Set<String> used = new HashSet<>(Set.of(SWITCH));
  private long chars;

  private Macros(Parameters given) {
    this.given = given;
  }

  /** The parameters with their macros expanded. Those that a macro used count as known. */
  public static Parameters expand(Parameters given) {
    if (!given.flag(SWITCH).orElse(true)) {
      return given.knowing(Set.of(SWITCH));
    } else if (!given.has(SWITCH) && !given.anyValue(value -> value.contains(START))) {
      return given;
    }
    Macros macros = new Macros(given);
    Map<String, List<String>> expanded = new LinkedHashMap<>();
    for (String name : given.names()) {
      expanded.put(name, given.all(name).stream().map(value -> macros.expand(value, 0)).toList());
    }
    return given.withOverrides(new Parameters(expanded)).knowing(macros.used);
  }

  private String expand(String text, int depth) {
    StringBuilder out = new StringBuilder();
    int position = 0;
    for (int start = text.indexOf(START); start >= 0; start = text.indexOf(START, position)) {
      int end = closingBrace(text, start);
      if (end < 0) {
        break;
      }
      out.append(text, position, start).append(value(text.substring(start + 2, end), depth + 1));
      position = end + 1;
    }
    return out.append(text, position, text.length()).toString();
  }

  private String value(String macro, int depth) {
    if (depth > MAX_DEPTH) {
      throw new InvalidSearchException(
          "The macro %s uses itself, or is nested more than %s levels deep"
              .formatted(quote(START + macro + "}"), MAX_DEPTH));
    }
    int colon = macro.indexOf(':');
    String name = expand(colon < 0 ? macro : macro.substring(0, colon), depth);
    used.add(name);
    String value =
        given
            .text(name)
            .or(() -> colon < 0 ? Optional.empty() : Optional.of(macro.substring(colon + 1)))
            .orElseThrow(
                () ->
                    new InvalidSearchException(
                        ("The macro %s names no parameter of the request. Give it a default, as in"
                                + " ${name:default}, or add expandMacros=false if it is plain text")
                            .formatted(quote(START + name + "}"))));
    chars += CHARS_PER_MACRO + value.length();
    Parameters.checkLength(chars);
    return expand(value, depth);
  }

  /** The end of the macro at {@code start}, after any macros within it; -1 if it has none. */
  private static int closingBrace(String text, int start) {
    int open = 0;
    for (int i = start; i < text.length(); i++) {
      if (text.startsWith(START, i)) {
        open++;
      } else if (text.charAt(i) == '}' && --open == 0) {
        return i;
      }
    }
    return -1;
  }
}
