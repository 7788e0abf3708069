package dev.cqlgate.cql;

import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.misc.Interval;

/**
 * The lexer's input, with every non-ASCII character replaced by an ASCII control character. ANTLR
 * caches transitions for ASCII only, and is many times slower on other characters. Of those, only
 * the micro sign has a meaning in CQL. Tokens keep the original text and its indexes.
 */
final class AsciiCharStream implements CharStream {
  private static final char MICRO_SIGN = '\u00b5';
  private static final int MICRO_SIGN_SUBSTITUTE = 0x01;
  private static final int OTHER_SUBSTITUTE = 0x7f;

  private final String text;
  private int position;

  AsciiCharStream(String text) {
    this.text = text;
  }

  @Override
  public int LA(int ahead) {
    int index = ahead > 0 ? position + ahead - 1 : position + ahead;
    if (index < 0 || index >= text.length()) {
      return EOF;
    }
    char character = text.charAt(index);
    if (character > MICRO_SIGN_SUBSTITUTE && character < OTHER_SUBSTITUTE) {
      return character;
    }
    return character == MICRO_SIGN ? MICRO_SIGN_SUBSTITUTE : OTHER_SUBSTITUTE;
  }

  @Override
  public String getText(Interval interval) {
    return text.substring(interval.a, Math.min(interval.b + 1, text.length()));
  }

  @Override
  public void consume() {
    position++;
  }

  @Override
  public int mark() {
    return -1;
  }

  @Override
  public void release(int marker) {
    // The whole text is in memory, so there is nothing to release.
  }

  @Override
  public int index() {
    return position;
  }

  @Override
  public void seek(int index) {
    position = Math.min(index, text.length());
  }

  @Override
  public int size() {
    return text.length();
  }

  @Override
  public String getSourceName() {
    return UNKNOWN_SOURCE_NAME;
  }
}
