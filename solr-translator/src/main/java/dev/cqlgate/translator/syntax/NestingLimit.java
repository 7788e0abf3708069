package dev.cqlgate.translator.syntax;

import dev.cqlgate.translator.request.InvalidSearchException;

/**
 * Limits the nesting of parentheses in a text that a recursive parser will read, here or in Solr.
 */
public final class NestingLimit {
  private NestingLimit() {}

  /** Rejects a text whose unescaped parentheses are nested too deeply. */
  public static void check(String text, int maxDepth) {
    if (exceeds(text, maxDepth)) {
      throw tooDeep(text, maxDepth);
    }
  }

  public static boolean exceeds(String text, int maxDepth) {
    int depth = 0;
    boolean escaped = false;
    for (int i = 0; i < text.length() && depth <= maxDepth; i++) {
      char next = text.charAt(i);
      if (!escaped && next == '(') {
        depth++;
      } else if (!escaped && next == ')' && depth > 0) {
        depth--;
      }
      escaped = !escaped && next == '\\';
    }
    return depth > maxDepth;
  }

  public static InvalidSearchException tooDeep(String text, int maxDepth) {
    return new InvalidSearchException(
        "Cannot parse %s: it is nested more than %s levels deep"
            .formatted(InvalidSearchException.quote(text), maxDepth));
  }
}
