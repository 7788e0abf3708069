package dev.cqlgate.translator.pattern;

import dev.cqlgate.translator.syntax.LuceneSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A pattern with {@code *} and {@code ?}.
 *
 * @param texts the literal parts before, between and after the operators, without escapes
 * @param operators one character for each
 */
public record Wildcard(List<String> texts, String operators) {
  public static Wildcard prefix(String text) {
    return new Wildcard(List.of(text, ""), "*");
  }

  public boolean isPrefix() {
    return operators.equals("*") && texts.get(1).isEmpty();
  }

  /** Whether it is a lone star. */
  public boolean matchesAll() {
    return equals(prefix(""));
  }

  public Wildcard map(UnaryOperator<String> transform) {
    return new Wildcard(texts.stream().map(transform).toList(), operators);
  }

  /** In Lucene's syntax. */
  public String escaped() {
    return joined(LuceneSyntax::escape);
  }

  /** The pattern without escapes, in which operators and literal characters look the same. */
  public String plain() {
    return joined(text -> text);
  }

  /**
   * Splits another text at this pattern's operator positions. It must have as many code points as
   * {@link #plain()}.
   */
  Wildcard like(String plain) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (String text : texts) {
      int end = plain.offsetByCodePoints(start, text.codePointCount(0, text.length()));
      parts.add(plain.substring(start, end));
      start = end + 1;
    }
    return new Wildcard(parts, operators);
  }

  private String joined(UnaryOperator<String> transform) {
    StringBuilder joined = new StringBuilder(transform.apply(texts.get(0)));
    for (int i = 0; i < operators.length(); i++) {
      joined.append(operators.charAt(i)).append(transform.apply(texts.get(i + 1)));
    }
    return joined.toString();
  }
}
