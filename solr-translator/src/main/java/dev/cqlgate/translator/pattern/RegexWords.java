package dev.cqlgate.translator.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Splits a regular expression for a text into expressions for its words. */
final class RegexWords {
  static final Pattern WHITESPACE = Pattern.compile("\\p{IsWhite_Space}+");

  private RegexWords() {}

  /** One expression for each word. Only whitespace outside any group separates words. */
  static List<Regex> split(Regex regex) {
    List<List<Regex>> words = new ArrayList<>(List.of(new ArrayList<>()));
    for (Regex part : partsOf(regex)) {
      List<Regex> between;
      if (part instanceof Regex.Literal literal) {
        between =
            Stream.of(WHITESPACE.split(literal.text(), -1)).<Regex>map(Regex.Literal::new).toList();
      } else {
        between = isWhitespace(part) ? List.of(Regex.empty(), Regex.empty()) : List.of(part);
      }
      words.get(words.size() - 1).add(between.get(0));
      between.stream().skip(1).forEach(first -> words.add(new ArrayList<>(List.of(first))));
    }
    return words.stream().map(Regex::sequence).filter(word -> !word.equals(Regex.empty())).toList();
  }

  private static boolean isWhitespace(Regex regex) {
    if (regex instanceof Regex.Repeat repeat) {
      return repeat.min() > 0 && isWhitespace(repeat.part());
    }
    return regex.equals(new Regex.Literal(" "))
        || (regex instanceof Regex.Chars chars
            && chars.set().size() > 0
            && chars.set().members().allMatch(Character::isWhitespace));
  }

  /** The parts of a sequence; any other expression is its own only part. */
  static List<Regex> partsOf(Regex regex) {
    return regex instanceof Regex.Sequence ? regex.parts() : List.of(regex);
  }
}
