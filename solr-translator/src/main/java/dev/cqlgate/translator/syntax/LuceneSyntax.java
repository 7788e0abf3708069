package dev.cqlgate.translator.syntax;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes Solr's query syntax. Names and values are escaped, so they can never be read as syntax.
 */
public final class LuceneSyntax {
  public static final String ALL_ROWS = "*:*";
  public static final String NO_ROWS = "(*:* -*:*)";

  /**
   * The prefix for a filter that is unlikely to repeat, and so should not enter Solr's filter
   * cache.
   */
  public static final String UNCACHED = "{!cache=false}";

  private LuceneSyntax() {}

  /** Escapes a text where quotes cannot be used: a field's name, a prefix or a fuzzy word. */
  public static String escape(String text) {
    boolean operator = text.equals("AND") || text.equals("OR") || text.equals("NOT");
    StringBuilder escaped = new StringBuilder(text.length() + 4).append(operator ? "\\" : "");
    for (int i = 0; i < text.length(); i++) {
      appendEscaped(escaped, text.charAt(i));
    }
    return escaped.toString();
  }

  public static void appendEscaped(StringBuilder out, char character) {
    if ("\\+-!():^[]\"{}~*?|&/ \t\n\r\u3000".indexOf(character) >= 0) {
      out.append('\\');
    }
    out.append(character);
  }

  /** A phrase or an exact term. Local parameters and functions read the same form. */
  public static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /**
   * A term query. It has no quotes, because only then does Solr accept any number of alternatives
   * in a filter.
   */
  public static String term(String field, String value) {
    return escape(field) + ":" + (value.isEmpty() ? quote(value) : escape(value));
  }

  /** A query for documents with any value in the field. Unlike an open range, it also finds NaN. */
  public static String exists(String field) {
    return escape(field) + ":*";
  }

  /** A range query. A null bound leaves that side open. */
  public static String range(
      String field,
      @Nullable String low,
      boolean withLow,
      @Nullable String high,
      boolean withHigh) {
    // Solr has no syntax for an empty bound, so the next text in order is used: a single NUL.
    if ("".equals(low)) {
      return range(field, withLow ? null : "\0", true, high, withHigh);
    }
    if ("".equals(high)) {
      return withHigh ? range(field, low, withLow, "\0", false) : NO_ROWS;
    }
    return escape(field)
        + (withLow || low == null ? ":[" : ":{")
        + bound(low)
        + " TO "
        + bound(high)
        + (withHigh || high == null ? "]" : "}");
  }

  public static String allOf(List<String> queries) {
    return queries.size() == 1
        ? queries.get(0)
        : queries.stream().collect(Collectors.joining(" +", "(+", ")"));
  }

  public static String anyOf(List<String> queries) {
    return switch (queries.size()) {
      case 0 -> NO_ROWS;
      case 1 -> queries.get(0);
      default -> queries.stream().collect(Collectors.joining(" OR ", "(", ")"));
    };
  }

  public static String except(String query, String excluded) {
    return "(+" + query + " -" + excluded + ")";
  }

  /**
   * Quotes a bound, with backslashes and quotes as Unicode escapes. In a range, Solr treats a quote
   * after any backslash as escaped, even after an escaped backslash, so a value could otherwise run
   * past its closing quote.
   */
  private static String bound(@Nullable String value) {
    if (value == null) {
      return "*";
    }
    return '"' + value.replace("\\", "\\u" + "005c").replace("\"", "\\u" + "0022") + '"';
  }
}
