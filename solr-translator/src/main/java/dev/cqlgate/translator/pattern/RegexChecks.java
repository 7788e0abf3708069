package dev.cqlgate.translator.pattern;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.NestingLimit;
import org.jspecify.annotations.Nullable;

/** The limits and errors that regular expressions in Java's and in Lucene's syntax share. */
final class RegexChecks {
  /** Lucene takes a dozen stack frames for each level of a regular expression. */
  static final int MAX_DEPTH = 50;

  private RegexChecks() {}

  /**
   * Rejects an expression that is too long. If it is also nested too deeply, the error says that
   * instead.
   */
  static void checkLength(String regex, int maxChars) {
    if (regex.length() > maxChars) {
      NestingLimit.check(regex, MAX_DEPTH);
      throw new InvalidSearchException(
          "A regular expression has at most %s characters, unlike %s"
              .formatted(maxChars, quote(regex)));
    }
  }

  static InvalidSearchException invalid(String regex, @Nullable String reason) {
    return new InvalidSearchException(
        "%s is not a valid regular expression: %s".formatted(quote(regex), reason));
  }
}
