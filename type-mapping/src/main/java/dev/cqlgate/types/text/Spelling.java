package dev.cqlgate.types.text;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggests the closest known name for a misspelled one. */
public final class Spelling {
  /** Longer input is not a typo, and computing its edit distance would take seconds. */
  private static final int MAX_NAME_CHARS = 100;

  private Spelling() {}

  public static String nearest(String typed, Collection<String> names) {
    String start = typed.substring(0, Math.min(typed.length(), MAX_NAME_CHARS));
    return Collections.min(names, Comparator.comparingInt(name -> distance(start, name)));
  }

  /**
   * Returns " Did you mean x?" if a name is close to what was typed, and otherwise an empty string.
   */
  public static String hint(String typed, Collection<String> names) {
    if (names.isEmpty() || typed.length() > MAX_NAME_CHARS) {
      return "";
    }
    String nearest = nearest(typed, names);
    boolean close = distance(typed, nearest) <= Math.max(1, typed.length() / 3);
    return close ? " Did you mean " + nearest + "?" : "";
  }

  /** The edit distance, ignoring case: insertions, deletions, substitutions and adjacent swaps. */
  public static int distance(String first, String second) {
    String from = first.toLowerCase(Locale.ROOT);
    String to = second.toLowerCase(Locale.ROOT);
    int[] beforeLast = new int[to.length() + 1];
    int[] last = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int[] row = new int[to.length() + 1];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int changed = last[j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(changed, Math.min(last[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
        }
      }
      beforeLast = last;
      last = row;
    }
    return last[to.length()];
  }
}
