package dev.cqlgate.translator.pattern;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.nio.charset.StandardCharsets;

/**
 * Bounds the patterns of one search. Solr builds an automaton for each before it counts clauses,
 * and timeAllowed does not stop that.
 */
public final class PatternBudget {
  /** Lucene recurses along a pattern, and Solr's threads have stack for fewer than 1000 steps. */
  static final int LONGEST_PATH = 700;

  /** No tokenizer makes a longer word by default. */
  private static final int LONGEST_FUZZY = 255;

  private static final int COST_OF_FUZZY_CHARACTER = 20;
  private static final int LARGEST_REGEX = 50_000;
  private static final int TOTAL = 300_000;

  /** What any pattern costs beside its size. */
  private static final int BASE = 100;

  private long spent;

  /** Lucene reads a prefix by byte, and any other pattern by character. */
  public static boolean isTooLong(Wildcard pattern) {
    String text = pattern.isPrefix() ? pattern.texts().get(0) : pattern.plain();
    return LONGEST_PATH
        < (pattern.isPrefix()
            ? text.getBytes(StandardCharsets.UTF_8).length
            : text.codePointCount(0, text.length()));
  }

  public void addWildcard(Wildcard pattern) {
    if (isTooLong(pattern)) {
      throw new InvalidSearchException(
          "A prefix has at most %1$s bytes and a pattern %1$s characters, unlike %2$s"
              .formatted(LONGEST_PATH, quote(pattern.plain())));
    }
    add(pattern.plain().length());
  }

  public void addFuzzy(String word) {
    if (word.codePointCount(0, word.length()) > LONGEST_FUZZY) {
      throw new InvalidSearchException(
          "A fuzzy word has at most %s characters, unlike %s"
              .formatted(LONGEST_FUZZY, quote(word)));
    }
    add((long) word.length() * COST_OF_FUZZY_CHARACTER);
  }

  void addRegex(Regex regex) {
    long size = regex.size();
    if (size > LARGEST_REGEX) {
      throw new InvalidSearchException(
          "A regular expression is too large: with its repetitions written out, it has over %s characters and ranges. Use + or * in place of large counts"
              .formatted(LARGEST_REGEX));
    }
    add(size);
  }

  void add(long size) {
    spent += BASE + size;
    if (spent > TOTAL) {
      throw new InvalidSearchException(
          "The search has too many prefixes, patterns and fuzzy words. Split it into several searches");
    }
  }
}
