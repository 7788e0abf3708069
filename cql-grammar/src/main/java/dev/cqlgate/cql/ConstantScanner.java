package dev.cqlgate.cql;

/**
 * Finds the end of an unquoted constant. A keyword may follow without a space, as in {@code 1.5AND}
 * or {@code 0xffUPDATE}, so letters and digits alone do not tell where a word begins.
 */
final class ConstantScanner {
  private static final String UUID_SHAPE = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
  private static final int FIRST_UUID_DASH = UUID_SHAPE.indexOf('-');

  /** The longer units come first. */
  private static final String[] UNITS = {
    "mo", "ms", "us", "\u00b5s", "ns", "y", "w", "d", "h", "m", "s"
  };

  private ConstantScanner() {}

  /** Returns the index after the constant that starts there, or {@code start} if none does. */
  static int end(String text, int start) {
    if (isUuid(text, start)) {
      return start + UUID_SHAPE.length();
    }
    if (text.charAt(start) == '0' && has(text, start + 1, "x")) {
      int end = start + 2;
      while (isHexDigit(at(text, end))) {
        end++;
      }
      return end;
    }
    int unsigned = text.charAt(start) == '-' ? start + 1 : start;
    int end = unsigned;
    if (isDigit(at(text, unsigned))) {
      end = numberOrDuration(text, unsigned);
    } else if (unsigned > start) {
      end = afterMinus(text, unsigned);
    }
    return end > unsigned ? end : start;
  }

  private static int numberOrDuration(String text, int start) {
    int duration = duration(text, start);
    if (duration > start) {
      return duration;
    }
    int end = digits(text, start);
    if (at(text, end) == '.') {
      end = digits(text, end + 1);
    }
    if (has(text, end, "e")) {
      int exponent = at(text, end + 1) == '+' || at(text, end + 1) == '-' ? end + 2 : end + 1;
      return isDigit(at(text, exponent)) ? digits(text, exponent) : end;
    }
    return end;
  }

  private static int duration(String text, int start) {
    int end = start;
    while (isDigit(at(text, end))) {
      int unit = digits(text, end);
      int length = unitLength(text, unit);
      if (length == 0) {
        break;
      }
      end = unit + length;
    }
    return end;
  }

  private static int unitLength(String text, int position) {
    if (at(text, position) >= 'A') {
      for (String unit : UNITS) {
        if (has(text, position, unit)) {
          return unit.length();
        }
      }
    }
    return 0;
  }

  /**
   * Scans NaN, Infinity or an ISO duration after a minus sign. Without the sign they are scanned as
   * words, together with any letters that follow.
   */
  private static int afterMinus(String text, int start) {
    if (has(text, start, "nan")) {
      return start + "nan".length();
    }
    if (has(text, start, "infinity")) {
      return start + "infinity".length();
    }
    return at(text, start) == 'P' ? isoDuration(text, start) : start;
  }

  private static int isoDuration(String text, int start) {
    int end = start;
    int next = start + 1;
    while (true) {
      int number = at(text, next) == 'T' ? next + 1 : next;
      int unit = digits(text, number);
      if (unit == number || "YMWDHS".indexOf(at(text, unit)) < 0) {
        return end;
      }
      end = unit + 1;
      next = end;
    }
  }

  private static boolean isUuid(String text, int start) {
    boolean fits = at(text, start + FIRST_UUID_DASH) == '-';
    for (int i = 0; fits && i < UUID_SHAPE.length(); i++) {
      char character = at(text, start + i);
      fits = UUID_SHAPE.charAt(i) == '-' ? character == '-' : isHexDigit(character);
    }
    return fits;
  }

  private static int digits(String text, int start) {
    int end = start;
    while (isDigit(at(text, end))) {
      end++;
    }
    return end;
  }

  private static boolean has(String text, int position, String letters) {
    return text.regionMatches(true, position, letters, 0, letters.length());
  }

  /** The character at a position, or a space beyond the end of the text. */
  private static char at(String text, int position) {
    return position < text.length() ? text.charAt(position) : ' ';
  }

  private static boolean isDigit(char character) {
    return character >= '0' && character <= '9';
  }

  private static boolean isHexDigit(char character) {
    return isDigit(character)
        || (character >= 'a' && character <= 'f')
        || (character >= 'A' && character <= 'F');
  }
}
