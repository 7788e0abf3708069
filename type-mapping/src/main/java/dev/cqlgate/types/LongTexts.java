package dev.cqlgate.types;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Fits whole values into Lucene terms, which hold at most 32,766 bytes. */
final class LongTexts {
  private static final int MAX_TERM_BYTES = 32_766;
  private static final int MAX_BYTES_PER_CHAR = 3;
  private static final int END_CHARS = 5_000;
  private static final int PART_CHARS = 10_000;

  /** More than Lucene's longest pattern, so every match lies entirely within one part. */
  private static final int OVERLAP_CHARS = 1_002;

  private static final char PRIVATE_USE_AREA = '\uE000';

  private LongTexts() {}

  /**
   * Returns the text if it fits, and otherwise its start, a digest and its end. That preserves
   * equality, order, prefixes and suffixes. The digest is written in private-use characters, so
   * that patterns do not match letters in it.
   */
  static String abridge(String text) {
    if (fits(text)) {
      return text;
    }
    StringBuilder term = new StringBuilder().append(text, 0, boundary(text, END_CHARS));
    for (byte part : Digests.sha256().digest(text.getBytes(StandardCharsets.UTF_8))) {
      term.append((char) (PRIVATE_USE_AREA + (part & 0xff)));
    }
    return term.append(text, boundary(text, text.length() - END_CHARS), text.length()).toString();
  }

  /**
   * Splits a text that is too long for one term into overlapping parts. A text that fits has none.
   */
  static List<Object> parts(String text) {
    if (fits(text)) {
      return List.of();
    }
    List<Object> parts = new ArrayList<>();
    for (int start = 0; start < text.length(); start += PART_CHARS - OVERLAP_CHARS) {
      parts.add(text.substring(boundary(text, start), boundary(text, start + PART_CHARS)));
    }
    return parts;
  }

  /** Whether a text of this many chars fits in a term, whichever characters they are. */
  static boolean alwaysFits(int chars) {
    return chars <= MAX_TERM_BYTES / MAX_BYTES_PER_CHAR;
  }

  private static boolean fits(String text) {
    return alwaysFits(text.length())
        || (text.length() <= MAX_TERM_BYTES
            && text.getBytes(StandardCharsets.UTF_8).length <= MAX_TERM_BYTES);
  }

  /** The nearest index at which a cut does not split a surrogate pair. */
  private static int boundary(String text, int index) {
    if (index >= text.length()) {
      return text.length();
    }
    return Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
  }
}
