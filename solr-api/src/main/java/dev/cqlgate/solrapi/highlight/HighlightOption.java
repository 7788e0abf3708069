package dev.cqlgate.solrapi.highlight;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.pattern.JavaRegex;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;

/**
 * One of Solr's {@code hl.*} parameters that can also be given for one field.
 *
 * @param method the highlighter that has it
 * @param check takes its name and the user's value, and gives the value to use
 */
record HighlightOption(String name, Method method, BinaryOperator<String> check) {
  enum Method {
    ANY,
    UNIFIED,
    ORIGINAL,
    /** It needs term vectors, which no index has. Solr then uses the original one too. */
    FAST_VECTOR
  }

  /** A tag is repeated for each match. */
  private static final int MAX_TAG_CHARS = 256;

  private static final int MAX_SNIPPETS = 10_000;

  /** The regular expression is tried at each of these characters. */
  private static final int MAX_REGEX_CHARS = 10_000;

  private static final Map<String, HighlightOption> ALL = new HashMap<>();

  static {
    BinaryOperator<String> flag = (name, value) -> "" + Parameters.parseFlag(name, value);
    BinaryOperator<String> count = (name, value) -> "" + Parameters.parseInteger(name, value, -1);
    BinaryOperator<String> text =
        matching(
            "(?s).{0,%s}".formatted(MAX_TAG_CHARS), "at most " + MAX_TAG_CHARS + " characters");
    add(Method.ANY, oneOf("unified|original|fastVector"), "method");
    add(Method.ANY, flag, "requireFieldMatch usePhraseHighlighter highlightMultiTerm");
    add(Method.ANY, text, "tag.pre tag.post simple.pre simple.post");
    add(Method.ANY, atMost(MAX_SNIPPETS), "snippets");
    add(
        Method.ANY,
        (name, value) -> "" + Math.max(0, Parameters.parseInteger(name, value, -1)),
        "fragsize");
    add(Method.ANY, HighlightOption::length, "maxAnalyzedChars");
    add(
        Method.ANY,
        (name, value) ->
            value.isEmpty() ? "simple" : oneOf("html|simple|default").apply(name, value),
        "encoder");
    add(Method.UNIFIED, flag, "defaultSummary weightMatches fragsizeIsMinimum");
    add(Method.UNIFIED, text, "tag.ellipsis queryFieldPattern");
    add(
        Method.UNIFIED,
        matching("\\d{0,6}\\.?\\d{1,9}", "a number"),
        "score.k1 score.b score.pivot");
    add(
        Method.UNIFIED,
        matching("0?\\.\\d{1,9}|0|1(\\.0*)?", "a number from 0 to 1"),
        "fragAlignRatio");
    add(Method.UNIFIED, oneOf("SENTENCE|WORD|LINE|CHARACTER|SEPARATOR|WHOLE"), "bs.type");
    add(Method.UNIFIED, matching("(?s)[\\x00-\\uffff]", "one character"), "bs.separator");
    add(Method.UNIFIED, matching("[a-zA-Z]{2,8}", "a language such as en"), "bs.language");
    add(Method.UNIFIED, matching("[a-zA-Z]{2}|\\d{3}", "a country such as US"), "bs.country");
    add(Method.UNIFIED, matching("\\p{Alnum}{5,8}", "a variant such as POSIX"), "bs.variant");
    add(
        Method.UNIFIED,
        matching("(?i)analysis", "analysis, since the index has no offsets"),
        "offsetSource");
    add(Method.ORIGINAL, flag, "mergeContiguous preserveMulti highlightAlternate payloads");
    add(
        Method.ORIGINAL,
        count,
        "maxMultiValuedToExamine maxMultiValuedToMatch maxAlternateFieldLength");
    add(Method.ORIGINAL, text, "alternateField");
    add(Method.ORIGINAL, oneOf("simple|html"), "formatter");
    add(Method.ORIGINAL, oneOf("gap|regex"), "fragmenter");
    add(Method.ORIGINAL, matching("\\d{0,3}\\.?\\d{1,9}", "a number"), "regex.slop");
    add(Method.ORIGINAL, HighlightOption::simpleRegex, "regex.pattern");
    add(Method.ORIGINAL, atMost(MAX_REGEX_CHARS), "regex.maxAnalyzedChars");
    add(Method.FAST_VECTOR, flag, "useFastVectorHighlighter");
    add(
        Method.FAST_VECTOR,
        text,
        "fragListBuilder fragmentsBuilder boundaryScanner bs.maxScan bs.chars phraseLimit multiValuedSeparatorChar");
  }

  static Optional<HighlightOption> named(String name) {
    return Optional.ofNullable(ALL.get(name));
  }

  private static void add(Method method, BinaryOperator<String> check, String names) {
    for (String name : names.split(" ", -1)) {
      ALL.put("hl." + name, new HighlightOption("hl." + name, method, check));
    }
  }

  private static BinaryOperator<String> oneOf(String values) {
    return matching(values, "one of " + values.replace("|", ", "));
  }

  private static BinaryOperator<String> matching(String regex, String expected) {
    Pattern pattern = Pattern.compile(regex);
    return (name, value) -> {
      if (!pattern.matcher(value).matches()) {
        throw Parameters.wrongValue(name, expected, value);
      }
      return value;
    };
  }

  /** Users give a huge number for "all", so it is lowered rather than refused. */
  private static BinaryOperator<String> atMost(int max) {
    return (name, value) -> "" + Math.min(max, Parameters.parseInteger(name, value, 1));
  }

  /** The unified highlighter takes neither -1 nor the largest integer for "all". */
  private static String length(String name, String value) {
    int chars = Parameters.parseInteger(name, value, -1);
    return "" + (chars < 0 || chars == Integer.MAX_VALUE ? Integer.MAX_VALUE - 1 : chars);
  }

  private static String simpleRegex(String name, String value) {
    if (!new JavaRegex(value).repeatsAtMost(1)) {
      throw Parameters.wrongValue(
          name, "an expression with one repetition of a character, such as [\\w ,]{20,200}", value);
    }
    return value;
  }
}
