package dev.cqlgate.translator.pattern;

import dev.cqlgate.translator.request.Lucene;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A pattern with {@code *} and {@code ?}.
 *
 * @param texts what stands before, between and after the operators, without escapes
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

  public Wildcard map(UnaryOperator<String> spelling) {
    return new Wildcard(texts.stream().map(spelling).toList(), operators);
  }

  /** In Lucene's syntax. */
  public String escaped() {
    return joined(Lucene::escape);
  }

  /** As it reads, with no way to tell an operator from a character. */
  public String plain() {
    return joined(text -> text);
  }

  /** The same operators in a text that is as long as {@link #plain()}, in code points. */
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

  private String joined(UnaryOperator<String> spelling) {
    StringBuilder joined = new StringBuilder(spelling.apply(texts.get(0)));
    for (int i = 0; i < operators.length(); i++) {
      joined.append(operators.charAt(i)).append(spelling.apply(texts.get(i + 1)));
    }
    return joined.toString();
  }
}
