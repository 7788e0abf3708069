package dev.cqlgate.translator.request;

/** Bounds the parentheses of a text that a recursive parser will read, here or in Solr. */
public final class Nesting {
  /** Lucene takes a dozen stack frames for each level of a regular expression. */
  public static final int OF_REGEX = 50;

  private Nesting() {}

  /** Refuses a text whose parentheses, other than those after a backslash, lie too deep. */
  public static void check(String text, int most) {
    if (exceeds(text, most)) {
      throw tooDeep(text, most);
    }
  }

  public static boolean exceeds(String text, int most) {
    int depth = 0;
    boolean escaped = false;
    for (int i = 0; i < text.length() && depth <= most; i++) {
      char next = text.charAt(i);
      if (!escaped && next == '(') {
        depth++;
      } else if (!escaped && next == ')' && depth > 0) {
        depth--;
      }
      escaped = !escaped && next == '\\';
    }
    return depth > most;
  }

  public static InvalidSearchException tooDeep(String text, int most) {
    return new InvalidSearchException(
        "Cannot parse %s: it is nested more than %s levels deep"
            .formatted(InvalidSearchException.quote(text), most));
  }
}
