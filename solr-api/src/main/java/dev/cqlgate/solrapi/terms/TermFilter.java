package dev.cqlgate.solrapi.terms;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.pattern.JavaRegex;
import dev.cqlgate.translator.pattern.JavaRegexParser;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The terms of one field that a request wants. Solr is told as much of that as its facets
 * understand, and the gateway tests the rest.
 */
final class TermFilter {
  /** Each character of a bound nests the expression for it one level deeper. */
  private static final int MAX_BOUND_CHARS = 100;

  private record Bound(String term, boolean included) {}

  private final TermField field;
  private final String prefix;
  private final Optional<JavaRegex> regex;
  private final Predicate<String> matcher;
  private final Optional<Bound> lower;
  private final Optional<Bound> upper;
  private final int minCount;
  private final long maxCount;

  TermFilter(TermField field, Parameters given, Optional<JavaRegex> regex) {
    this.field = field;
    this.prefix = given.text("terms.prefix").orElse("");
    this.regex = regex;
    this.matcher = regex.map(JavaRegex::matcher).orElse(any -> true);
    this.lower = bound(field, given, "terms.lower", true);
    this.upper = bound(field, given, "terms.upper", false);
    // A term of no row is left from deleted ones.
    this.minCount = Math.max(1, given.integer("terms.mincount", Integer.MIN_VALUE).orElse(1));
    int max = given.integer("terms.maxcount", Integer.MIN_VALUE).orElse(-1);
    this.maxCount = max < 0 ? Long.MAX_VALUE : max;
  }

  /** The expression of a request. All its fields share it, since it is costly to compile. */
  static Optional<JavaRegex> regexOf(Parameters given) {
    return given.text("terms.regex").map(text -> withFlags(text, given));
  }

  boolean accepts(String term, long count) {
    return count <= maxCount
        && term.startsWith(prefix)
        && lower.filter(bound -> isBeyond(term, bound, -1)).isEmpty()
        && upper.filter(bound -> isBeyond(term, bound, 1)).isEmpty()
        && matcher.test(term);
  }

  /** Narrows a field facet. No count changes by it. */
  void addTo(SolrParameters request) {
    request.add("facet.mincount", minCount);
    if (field.hasTexts()) {
      if (!prefix.isEmpty()) {
        request.add("facet.prefix", prefix);
      }
      StringBuilder matches = new StringBuilder();
      lower.ifPresent(bound -> matches.append("(?=" + after(bound.term, "") + ")"));
      upper.ifPresent(bound -> matches.append("(?!" + after(bound.term, "(?!)") + ")"));
      // Words are short, so Solr can afford more backtracking in them.
      Optional<JavaRegex> simple = regex.filter(own -> own.repeatsAtMost(field.hasWords() ? 2 : 1));
      if (simple.isPresent() || !matches.isEmpty()) {
        matches.append("(?:").append(simple.map(TermFilter::closed).orElse(".*")).append(')');
        request.add("facet.matches", "(?s)" + matches);
      }
    } else if (field.field().kind().isNumeric() && (lower.isPresent() || upper.isPresent())) {
      String low = lower.map(Bound::term).orElse(null);
      String high = upper.map(Bound::term).orElse(null);
      request.add(
          "fq",
          LuceneSyntax.UNCACHED + LuceneSyntax.range(field.solrName(), low, true, high, true));
    }
  }

  private boolean isBeyond(String term, Bound bound, int side) {
    int order = Integer.signum(field.order().compare(term, bound.term));
    return order == side || (order == 0 && !bound.included);
  }

  /** The expression with any open \Q ended, so that a parenthesis can follow it. */
  private static String closed(JavaRegex regex) {
    return JavaRegexParser.withoutQuotes(regex.written());
  }

  /**
   * An expression for the start of a text that differs from the bound by a greater character.
   *
   * @param ifStartsWithBound what decides for a text that starts with the bound
   */
  private static String after(String bound, String ifStartsWithBound) {
    int[] characters = bound.codePoints().limit(MAX_BOUND_CHARS).toArray();
    StringBuilder regex = new StringBuilder();
    for (int character : characters) {
      regex.append("(?:[^\\x{0}-\\x{%1$x}]|\\x{%1$x}".formatted(character));
    }
    return regex + ifStartsWithBound + ")".repeat(characters.length);
  }

  private static Optional<Bound> bound(
      TermField field, Parameters given, String name, boolean includedByDefault) {
    boolean included = given.flag(name + ".incl").orElse(includedByDefault);
    return given.text(name).map(typed -> new Bound(field.term(name, typed), included));
  }

  private static JavaRegex withFlags(String regex, Parameters given) {
    Set<String> prefixes = new TreeSet<>();
    boolean literal = false;
    for (String flag : given.all("terms.regex.flag")) {
      switch (flag.toLowerCase(Locale.ROOT)) {
        case "case_insensitive" -> prefixes.add("(?i)");
        case "unicode_case" -> prefixes.add("(?u)");
        case "literal" -> literal = true;
        case "dotall", "multiline", "unix_lines" -> {
          // The whole term must match, and a dot matches any character.
        }
        default ->
            throw Parameters.wrongValue(
                "terms.regex.flag",
                "case_insensitive, unicode_case, literal, dotall, multiline or unix_lines",
                flag);
      }
    }
    return new JavaRegex(String.join("", prefixes) + (literal ? Pattern.quote(regex) : regex));
  }
}
