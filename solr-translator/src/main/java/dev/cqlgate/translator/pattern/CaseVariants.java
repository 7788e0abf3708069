package dev.cqlgate.translator.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The forms that a lower-cased column may hold of a text. Each character is lower-cased on its own,
 * so the Greek final sigma and the Turkish dotless i differ from what their capitals become.
 */
public final class CaseVariants {
  private static final Pattern AMBIGUOUS = Pattern.compile("[Iı]|[Σσς](?!\\p{L})");

  /**
   * Limits the number of variants. Further ambiguous letters vary together with the last
   * independent one.
   */
  private static final int MAX_INDEPENDENT_LETTERS = 3;

  private CaseVariants() {}

  /** Lower-cases a text in the same way as the column's values. */
  public static String lowerCase(String text) {
    StringBuilder lower = new StringBuilder(text.length());
    text.codePoints().map(Character::toLowerCase).forEach(lower::appendCodePoint);
    return lower.toString();
  }

  /** The lower-case variants of a text, starting with {@link #lowerCase}. */
  public static List<String> of(String text) {
    String lower = lowerCase(text);
    int[] positions = AMBIGUOUS.matcher(text).results().mapToInt(MatchResult::start).toArray();
    List<String> variants = new ArrayList<>();
    for (int choice = 0;
        choice < 1 << Math.min(positions.length, MAX_INDEPENDENT_LETTERS);
        choice++) {
      StringBuilder variant = new StringBuilder(lower);
      for (int i = 0; i < positions.length; i++) {
        if (((choice >> Math.min(i, MAX_INDEPENDENT_LETTERS - 1)) & 1) == 1) {
          variant.setCharAt(
              positions[i], "ıiςσ".charAt("iıσς".indexOf(lower.charAt(positions[i]))));
        }
      }
      variants.add(variant.toString());
    }
    return variants;
  }

  public static List<Wildcard> of(Wildcard pattern) {
    return of(pattern.plain()).stream().map(pattern::like).toList();
  }
}
