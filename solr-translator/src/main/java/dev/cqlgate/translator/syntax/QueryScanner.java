package dev.cqlgate.translator.syntax;

import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cursor over a user's query text, shared by the parsers of queries, functions and regular
 * expressions.
 */
public final class QueryScanner {
  public static final char END = '\uffff';

  private final String text;
  private int position;

  public QueryScanner(String text) {
    this.text = text;
  }

  public int position() {
    return position;
  }

  public boolean atEnd() {
    return position >= text.length();
  }

  public char peek() {
    return peek(0);
  }

  public char peek(int ahead) {
    return position + ahead < text.length() ? text.charAt(position + ahead) : END;
  }

  public char next() {
    if (atEnd()) {
      throw syntaxError("it ends too early");
    }
    return text.charAt(position++);
  }

  public boolean startsWith(String expected) {
    return text.startsWith(expected, position);
  }

  public boolean accept(String expected) {
    boolean found = startsWith(expected);
    position += found ? expected.length() : 0;
    return found;
  }

  /** Consumes and returns what the pattern matches at this position, or an empty string. */
  public String acceptMatch(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    int start = position;
    position = matcher.lookingAt() ? matcher.end() : position;
    return since(start);
  }

  public void expect(String expected) {
    if (!accept(expected)) {
      throw syntaxError("expected '" + expected + "'");
    }
  }

  public void skipWhitespace() {
    takeWhile(Character::isWhitespace);
  }

  public String takeWhile(IntPredicate wanted) {
    int start = position;
    while (!atEnd() && wanted.test(peek())) {
      position++;
    }
    return since(start);
  }

  public String since(int start) {
    return text.substring(start, position);
  }

  public boolean restIsBlank() {
    int end = position;
    while (end < text.length() && Character.isWhitespace(text.charAt(end))) {
      end++;
    }
    return end == text.length();
  }

  public String rest() {
    return text.substring(position);
  }

  public boolean atQuote() {
    return peek() == '"' || peek() == '\'';
  }

  /** A string as Lucene reads it: a backslash takes the next character as it is. */
  public String luceneString() {
    return quoted("", "");
  }

  /** A string as local parameters and functions read it, with escapes such as {@code \n}. */
  public String parameterString() {
    return quoted("ntrbf", "\n\t\r\b\f");
  }

  /** Reads the character after a backslash, or the four-digit Unicode escape there. */
  public char escaped() {
    if (atEnd()) {
      throw syntaxError("it ends in a backslash");
    }
    if (!accept("u")) {
      return next();
    }
    int code = 0;
    for (int i = 0; i < 4; i++) {
      int digit = Character.digit(peek(), 16);
      if (digit < 0) {
        throw syntaxError("expected four hexadecimal digits after the backslash and u");
      }
      code = code * 16 + digit;
      position++;
    }
    return (char) code;
  }

  public InvalidSearchException syntaxError(String reason) {
    String place = atEnd() ? "at its end" : "at character " + (position + 1);
    return new InvalidSearchException(
        "Cannot parse %s %s: %s".formatted(InvalidSearchException.quote(text), place, reason));
  }

  private String quoted(String letters, String meanings) {
    char quote = next();
    StringBuilder content = new StringBuilder();
    while (peek() != quote) {
      if (atEnd()) {
        throw syntaxError("the closing " + quote + " is missing");
      }
      char character = next();
      if (character == '\\') {
        int letter = letters.indexOf(peek());
        character = escaped();
        character = letter < 0 ? character : meanings.charAt(letter);
      }
      content.append(character);
    }
    position++;
    return content.toString();
  }
}
