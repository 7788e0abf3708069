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

  /** Further ambiguous letters vary together with the last of these. */
  private static final int MOST_INDEPENDENT = 3;

  private CaseVariants() {}

  /** As the column's values are lower-cased. */
  public static String lowerCase(String text) {
    StringBuilder lower = new StringBuilder(text.length());
    text.codePoints().map(Character::toLowerCase).forEach(lower::appendCodePoint);
    return lower.toString();
  }

  /** The text's own lower case comes first. */
  public static List<String> of(String text) {
    String lower = lowerCase(text);
    int[] places = AMBIGUOUS.matcher(text).results().mapToInt(MatchResult::start).toArray();
    List<String> variants = new ArrayList<>();
    for (int choice = 0; choice < 1 << Math.min(places.length, MOST_INDEPENDENT); choice++) {
      StringBuilder variant = new StringBuilder(lower);
      for (int i = 0; i < places.length; i++) {
        if (((choice >> Math.min(i, MOST_INDEPENDENT - 1)) & 1) == 1) {
          variant.setCharAt(places[i], "ıiςσ".charAt("iıσς".indexOf(lower.charAt(places[i]))));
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
