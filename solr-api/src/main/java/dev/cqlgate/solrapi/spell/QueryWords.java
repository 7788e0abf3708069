package dev.cqlgate.solrapi.spell;

import dev.cqlgate.schema.handler.TermAnalyzer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the words of a query whose spelling matters. It reads any text, since dismax takes queries
 * that the standard parser refuses.
 */
final class QueryWords {

  private static final String WORD_CHARS = "\\p{L}\\p{M}\\p{N}_";

  private static final Pattern PART =
      Pattern.compile(
          String.join(
              "|",
              "\\{![^}]{0,500}+}",
              "[\\[{][^\\]}\\s]{1,100}+\\s++TO\\s[^\\]}]{1,100}+[\\]}]",
              "[\\^~][\\d.]*+",
              "(?<word>[*?" + WORD_CHARS + "][-.'*?" + WORD_CHARS + "]*+)(?<colon>:)?",
              "(?<mark>[()\"])"));

  private static final Set<String> OPERATORS = Set.of("AND", "OR", "NOT");

  private QueryWords() {}

  /** The words as they were typed, without operators, field names, ranges and patterns. */
  static List<QueryWord> of(String query) {
    List<QueryWord> words = new ArrayList<>();
    Deque<Optional<String>> groups = new ArrayDeque<>(List.of(Optional.empty()));
    Optional<String> named = Optional.empty();
    boolean quoted = false;
    Matcher part = PART.matcher(query);
    while (part.find()) {
      Optional<String> field = named.or(groups::element);
      named = Optional.empty();
      String mark = part.group("mark");
      String word = part.group("word");
      if (mark != null) {
        quoted ^= mark.equals("\"");
        if (mark.equals("(") || (quoted && mark.equals("\""))) {
          groups.push(field);
        } else if (groups.size() > 1) {
          groups.pop();
        }
      } else if (word != null && part.group("colon") != null && !quoted) {
        named = Optional.of(word);
      } else if (word != null && !OPERATORS.contains(word) && !word.matches(".*[*?].*")) {
        int start = part.start();
        String text = word.replaceFirst("(?<![-.'])[-.']++$", "");
        boolean signed = start > 0 && "+-".indexOf(query.charAt(start - 1)) >= 0;
        String sign = signed ? query.substring(start - 1, start) : "";
        words.add(new QueryWord(text, start, start + text.length(), field, sign));
      }
    }
    return words;
  }

  /** Whether the query joins any words by an operator. */
  static boolean hasOperators(String query) {
    return Stream.of(query.split("\\s", -1)).anyMatch(OPERATORS::contains);
  }

  /**
   * The terms of words, with their places in the whole text. Synonyms after the first are left out.
   */
  static List<QueryWord> analyzed(List<QueryWord> words, TermAnalyzer analyzer) {
    List<QueryWord> terms = new ArrayList<>();
    int end = 0;
    for (QueryWord word : words) {
      for (TermAnalyzer.Token token : analyzer.tokens(word.term())) {
        int start = word.start() + token.start();
        if (start >= end) {
          end = word.start() + token.end();
          terms.add(new QueryWord(token.term(), start, end, word.field(), word.sign()));
        }
      }
    }
    return terms;
  }
}
