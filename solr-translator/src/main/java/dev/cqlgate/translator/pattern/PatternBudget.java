package dev.cqlgate.translator.pattern;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.nio.charset.StandardCharsets;

/**
 * Limits the total size of the patterns in one search. Solr builds an automaton for each before it
 * counts clauses, and timeAllowed does not interrupt that.
 */
public final class PatternBudget {
  /** Lucene recurses along a pattern, and Solr's threads have stack for fewer than 1000 steps. */
  static final int MAX_PATH_LENGTH = 700;

  /** No tokenizer makes a longer word by default. */
  private static final int MAX_FUZZY_LENGTH = 255;

  private static final int COST_OF_FUZZY_CHARACTER = 20;
  private static final int MAX_REGEX_SIZE = 50_000;
  private static final int MAX_TOTAL_COST = 300_000;

  /** The fixed cost of each pattern, added to its size. */
  private static final int BASE_COST = 100;

  private long spent;

  /**
   * Whether a pattern is too long for Lucene, which counts a prefix in bytes and any other pattern
   * in characters.
   */
  public static boolean isTooLong(Wildcard pattern) {
    String text = pattern.isPrefix() ? pattern.texts().get(0) : pattern.plain();
    return MAX_PATH_LENGTH
        < (pattern.isPrefix()
            ? text.getBytes(StandardCharsets.UTF_8).length
            : text.codePointCount(0, text.length()));
  }

  public void addWildcard(Wildcard pattern) {
    if (isTooLong(pattern)) {
      throw new InvalidSearchException(
          "A prefix has at most %1$s bytes and a pattern %1$s characters, unlike %2$s"
              .formatted(MAX_PATH_LENGTH, quote(pattern.plain())));
    }
    add(pattern.plain().length());
  }

  public void addFuzzy(String word) {
    if (word.codePointCount(0, word.length()) > MAX_FUZZY_LENGTH) {
      throw new InvalidSearchException(
          "A fuzzy word has at most %s characters, unlike %s"
              .formatted(MAX_FUZZY_LENGTH, quote(word)));
    }
    add((long) word.length() * COST_OF_FUZZY_CHARACTER);
  }

  void addRegex(Regex regex) {
    long size = regex.size();
    if (size > MAX_REGEX_SIZE) {
      throw new InvalidSearchException(
          "A regular expression is too large: with its repetitions written out, it has over %s characters and ranges. Use + or * in place of large counts"
              .formatted(MAX_REGEX_SIZE));
    }
    add(size);
  }

  void add(long size) {
    spent += BASE_COST + size;
    if (spent > MAX_TOTAL_COST) {
      throw new InvalidSearchException(
          "The search has too many prefixes, patterns and fuzzy words. Split it into several searches");
    }
  }
}
