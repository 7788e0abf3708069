package dev.cqlgate.translator.pattern;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the characters that one class, escape or letter of a Java regular expression matches, by
 * running Java's matcher. One instance serves one expression.
 */
final class JavaCharacterClasses {
  /** Escapes that can match characters which do not appear in the expression's text. */
  private static final Pattern BY_NAME_OR_CODE = Pattern.compile("\\\\[pPhHvVNxu0]");

  /** The number is limited because each scan of all Unicode takes some milliseconds. */
  private static final int MAX_SCANS = 16;

  private static final int LATIN_END = 0x100;

  private static final int[] CASED =
      IntStream.range(0, 0x20000)
          .filter(
              code -> Character.toLowerCase(code) != code || Character.toUpperCase(code) != code)
          .toArray();

  private final Map<String, CodePoints> known = new HashMap<>();
  private int scans;

  CodePoints members(String atom, int flags) {
    return known.computeIfAbsent(flags + atom, absent -> find(atom, flags));
  }

  /** Tests one character from each range of code points within which the result cannot change. */
  private CodePoints find(String atom, int flags) {
    BitSet starts = new BitSet();
    starts.set(0, LATIN_END + 1);
    atom.codePoints().forEach(code -> starts.set(code, code + 2));
    if ((flags & Pattern.UNICODE_CASE) != 0) {
      IntStream.of(CASED).forEach(code -> starts.set(code, code + 2));
    }
    boolean unicodeClass =
        (flags & Pattern.UNICODE_CHARACTER_CLASS) != 0
            && atom.contains("\\")
            && !atom.startsWith("\\Q");
    if (unicodeClass || BY_NAME_OR_CODE.matcher(atom).find()) {
      if (++scans > MAX_SCANS) {
        throw new InvalidSearchException(
            "A regular expression can have %s different classes with a name or a code in them, such as \\p{L}"
                .formatted(MAX_SCANS));
      }
      // Beyond plane 3, only plane 14 has characters that differ from their neighbours.
      starts.set(0, 0x40001);
      starts.set(0xE0000, 0xE1000);
      IntStream.rangeClosed(5, 17)
          .forEach(plane -> starts.set((plane << 16) - 2, (plane << 16) + 1));
    }
    starts.set(Character.MAX_CODE_POINT + 1);
    StringBuilder character = new StringBuilder();
    Matcher matcher = Pattern.compile(atom, flags).matcher("");
    List<CodePoints.Range> ranges = new ArrayList<>();
    int first = -1;
    for (int code = 0; code >= 0; code = starts.nextSetBit(code + 1)) {
      character.setLength(0);
      boolean member =
          code <= Character.MAX_CODE_POINT
              && matcher.reset(character.appendCodePoint(code)).matches();
      if (member && first < 0) {
        first = code;
      } else if (!member && first >= 0) {
        ranges.add(new CodePoints.Range(first, code - 1));
        first = -1;
      }
    }
    return CodePoints.of(ranges);
  }
}
