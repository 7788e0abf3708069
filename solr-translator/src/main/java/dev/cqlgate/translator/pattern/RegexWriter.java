package dev.cqlgate.translator.pattern;

import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a regular expression in the syntax that Solr 9 and 10 share. Solr normalizes the
 * expression's whole text. So the output has no escapes such as \D, and no range that ends in a
 * character which normalizing would change.
 */
final class RegexWriter {
  /** The writer for a field whose patterns Solr does not normalize. */
  static final RegexWriter EXACT = new RegexWriter(Optional.empty());

  /** Lucene recurses along a chain of operands, so a longer one is written as several groups. */
  private static final int MAX_CHAIN_LENGTH = 48;

  private static final int MAX_LISTED_CHARACTERS = 256;

  /** Above this code point there are only symbols and ideographs, which have no letter case. */
  private static final int END_OF_ALPHABETS = 0x1F000;

  private final Optional<TextAnalysis> analysis;

  RegexWriter(Optional<TextAnalysis> analysis) {
    this.analysis = analysis;
  }

  String write(Regex regex) {
    if (regex instanceof Regex.Literal literal) {
      return literal.text().isEmpty()
          ? "()"
          : literal
              .text()
              .codePoints()
              .mapToObj(RegexWriter::character)
              .collect(Collectors.joining());
    } else if (regex instanceof Regex.Chars chars) {
      return set(chars.set());
    } else if (regex instanceof Regex.Interval interval) {
      return interval.written();
    } else if (regex instanceof Regex.Repeat repeat) {
      return (repeat.part() instanceof Regex.Chars ? write(repeat.part()) : group(repeat.part()))
          + quantifier(repeat);
    } else if (regex instanceof Regex.Choice) {
      return chain(regex.parts().stream().map(this::write).toList(), "|");
    } else if (regex instanceof Regex.Complement) {
      throw new IllegalArgumentException("A complement must be written out first");
    }
    List<String> operands =
        regex.parts().stream()
            .map(
                part ->
                    part instanceof Regex.Choice || part instanceof Regex.Intersection
                        ? group(part)
                        : write(part))
            .toList();
    return chain(operands, regex instanceof Regex.Intersection ? "&" : "");
  }

  private String group(Regex regex) {
    return "(" + write(regex) + ")";
  }

  private static String chain(List<String> operands, String operator) {
    return operands.size() <= MAX_CHAIN_LENGTH
        ? String.join(operator, operands)
        : chain(inParts(operands, operator, "(", ")"), operator);
  }

  private static List<String> inParts(
      List<String> operands, String operator, String open, String close) {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < operands.size(); i += MAX_CHAIN_LENGTH) {
      parts.add(
          open
              + String.join(
                  operator, operands.subList(i, Math.min(operands.size(), i + MAX_CHAIN_LENGTH)))
              + close);
    }
    return parts;
  }

  private static String quantifier(Regex.Repeat repeat) {
    if (repeat.max() == Regex.UNBOUNDED) {
      return repeat.min() == 0 ? "*" : "{" + repeat.min() + ",}";
    }
    return "{" + repeat.min() + "," + repeat.max() + "}";
  }

  private String set(CodePoints set) {
    if (set.isNegation() && set.ranges().size() < MAX_CHAIN_LENGTH) {
      List<String> excluded = members(set.complement());
      return excluded.isEmpty() ? "." : "[^" + String.join("", excluded) + "]";
    }
    List<String> classes = inParts(members(set), "", "[", "]");
    if (classes.isEmpty()) {
      return "#";
    }
    return classes.size() == 1 ? classes.get(0) : "(" + chain(classes, "|") + ")";
  }

  private List<String> members(CodePoints set) {
    List<String> members = new ArrayList<>();
    for (CodePoints.Range range : set.ranges()) {
      int first = range.first();
      int last = range.last();
      // Lucene 10 starts no range with an escaped character, and Lucene 9 none with a backslash.
      for (; first <= last && (!canBeIndexed(first) || isEscaped(first)); first++) {
        if (canBeIndexed(first)) {
          members.add(character(first));
        }
      }
      while (first <= last && !canBeIndexed(last)) {
        last--;
      }
      if (first < last && !hasUnknownForm(first) && !hasUnknownForm(last)) {
        members.add(character(first) + "-" + character(last));
      } else if (last - first < MAX_LISTED_CHARACTERS) {
        IntStream.rangeClosed(first, last).forEach(member -> members.add(character(member)));
      } else {
        throw new InvalidSearchException(
            "Solr would fold the ends of a wide class such as \\p{L} in a field with an ICU filter. List the characters, or use a dot");
      }
    }
    return members;
  }

  /**
   * Whether a term can contain the character. One that this JVM does not know is excluded, because
   * Solr's JVM may know it as a capital and lower-case it.
   */
  private boolean canBeIndexed(int code) {
    int type = Character.getType(code);
    if (type == Character.SURROGATE || analysis.isEmpty()) {
      return type != Character.SURROGATE;
    }
    return type == Character.UNASSIGNED
        ? code >= END_OF_ALPHABETS
        : analysis.get().changes(code, code).isEmpty();
  }

  private boolean hasUnknownForm(int code) {
    return code >= 128
        && !Character.isIdeographic(code)
        && analysis.isPresent()
        && analysis.get().has(TextAnalysis.Trait.ICU);
  }

  private static String character(int code) {
    return (isEscaped(code) ? "\\" : "") + Character.toString(code);
  }

  private static boolean isEscaped(int code) {
    return (code < 128 && !Character.isLetterOrDigit(code)) || Character.isWhitespace(code);
  }
}
