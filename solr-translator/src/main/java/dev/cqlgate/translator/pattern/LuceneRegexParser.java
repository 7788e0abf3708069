package dev.cqlgate.translator.pattern;

import dev.cqlgate.translator.syntax.NestingLimit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.util.automaton.RegExp;

/** Parses a regular expression in the syntax of Lucene 9, given without its slashes. */
public final class LuceneRegexParser {
  private static final int MAX_CHARS = 10_000;

  private final String written;

  private LuceneRegexParser(String written) {
    this.written = written;
  }

  public static Regex parse(String written) {
    RegexChecks.checkLength(written, MAX_CHARS);
    checkNesting(written);
    try {
      return new LuceneRegexParser(written).convert(new RegExp("(" + written + ")"), 0);
    } catch (IllegalArgumentException e) {
      throw RegexChecks.invalid(written, e.getMessage());
    }
  }

  /**
   * Checks the depth before Lucene parses the text. Its parser recurses at each group and each
   * tilde, except in classes, quotes and intervals.
   */
  private static void checkNesting(String written) {
    Deque<Integer> outer = new ArrayDeque<>();
    int depth = 0;
    int tildes = 0;
    for (int i = 0; i < written.length(); i = endOfToken(written, i)) {
      char next = written.charAt(i);
      if (next == '(') {
        outer.push(depth);
        depth += tildes + 1;
      } else if (next == ')' && !outer.isEmpty()) {
        depth = outer.pop();
      }
      tildes = next == '~' ? tildes + 1 : 0;
      if (depth + tildes > RegexChecks.MAX_DEPTH) {
        throw NestingLimit.tooDeep(written, RegexChecks.MAX_DEPTH);
      }
    }
  }

  private static int endOfToken(String written, int start) {
    char first = written.charAt(start);
    if (first == '"' || first == '<') {
      int end = written.indexOf(first == '<' ? '>' : '"', start + 1);
      return end < 0 ? written.length() : end + 1;
    }
    if (first != '[') {
      return endOfCharacter(written, start);
    }
    // The first member of a class, and the end of a range, may be a bracket.
    int at = start + (written.startsWith("[^", start) ? 2 : 1);
    do {
      boolean predefined =
          at + 1 < written.length()
              && written.charAt(at) == '\\'
              && "dDsSwW\\".indexOf(written.charAt(at + 1)) >= 0;
      at = endOfCharacter(written, at);
      if (!predefined && written.startsWith("-", at)) {
        at = endOfCharacter(written, at + 1);
      }
    } while (at < written.length() && written.charAt(at) != ']');
    return at + 1;
  }

  private static int endOfCharacter(String written, int start) {
    int at = written.startsWith("\\", start) ? start + 1 : start;
    return at + (at < written.length() ? Character.charCount(written.codePointAt(at)) : 1);
  }

  private Regex convert(RegExp node, int depth) {
    // A group adds up to four levels of nodes, and stacked quantifiers add levels without any
    // group.
    if (depth > 4 * RegexChecks.MAX_DEPTH) {
      throw NestingLimit.tooDeep(written, RegexChecks.MAX_DEPTH);
    }
    return switch (node.kind) {
      case REGEXP_UNION -> union(operands(node, depth));
      case REGEXP_CONCATENATION -> Regex.sequence(operands(node, depth));
      case REGEXP_INTERSECTION -> intersection(operands(node, depth));
      case REGEXP_OPTIONAL -> new Regex.Repeat(convert(node.exp1, depth + 1), 0, 1);
      case REGEXP_REPEAT -> new Regex.Repeat(convert(node.exp1, depth + 1), 0, Regex.UNBOUNDED);
      case REGEXP_REPEAT_MIN ->
          new Regex.Repeat(convert(node.exp1, depth + 1), node.min, Regex.UNBOUNDED);
      case REGEXP_REPEAT_MINMAX ->
          new Regex.Repeat(convert(node.exp1, depth + 1), node.min, node.max);
      case REGEXP_COMPLEMENT -> new Regex.Complement(convert(node.exp1, depth + 1));
      case REGEXP_CHAR -> new Regex.Literal(Character.toString(node.c));
      case REGEXP_STRING -> new Regex.Literal(node.s);
      case REGEXP_CHAR_RANGE -> new Regex.Chars(CodePoints.between(node.from, node.to));
      case REGEXP_ANYCHAR -> new Regex.Chars(CodePoints.ALL);
      case REGEXP_EMPTY -> new Regex.Chars(CodePoints.ALL.complement());
      case REGEXP_ANYSTRING -> Regex.anyText();
      case REGEXP_INTERVAL -> new Regex.Interval(node.toString());
      case REGEXP_PRE_CLASS -> predefined(node.from);
      case REGEXP_AUTOMATON ->
          throw new IllegalArgumentException("<" + node.s + "> is no interval such as <1-9>");
    };
  }

  /**
   * Flattens a chain of one operator without recursion. Lucene's tree is as deep as the chain is
   * long.
   */
  private List<Regex> operands(RegExp chain, int depth) {
    List<Regex> operands = new ArrayList<>();
    Deque<RegExp> left = new ArrayDeque<>(List.of(chain));
    while (!left.isEmpty()) {
      RegExp node = left.pop();
      if (node.kind == chain.kind) {
        left.push(node.exp2);
        left.push(node.exp1);
      } else {
        operands.add(convert(node, depth + 1));
      }
    }
    return operands;
  }

  /**
   * Converts a union. Lucene parses a character class as a union, which is turned back into a set.
   */
  private static Regex union(List<Regex> parts) {
    List<CodePoints> sets = parts.stream().flatMap(part -> asSet(part).stream()).toList();
    return sets.size() < parts.size()
        ? Regex.choice(parts)
        : new Regex.Chars(
            CodePoints.of(sets.stream().flatMap(set -> set.ranges().stream()).toList()));
  }

  /**
   * Converts an intersection. Lucene parses {@code [^a]} as "any character and not a", which is
   * turned back into a set.
   */
  private static Regex intersection(List<Regex> parts) {
    if (parts.size() == 2
        && parts.get(0).equals(new Regex.Chars(CodePoints.ALL))
        && parts.get(1) instanceof Regex.Complement others) {
      Optional<CodePoints> members = asSet(others.part());
      if (members.isPresent()) {
        return new Regex.Chars(members.get().complement());
      }
    }
    return new Regex.Intersection(parts);
  }

  private static Optional<CodePoints> asSet(Regex regex) {
    if (regex instanceof Regex.Literal literal && literal.text().codePoints().count() == 1) {
      int only = literal.text().codePointAt(0);
      return Optional.of(CodePoints.between(only, only));
    }
    return regex instanceof Regex.Chars chars ? Optional.of(chars.set()) : Optional.empty();
  }

  private static Regex predefined(int letter) {
    String members =
        switch (Character.toLowerCase(letter)) {
          case 'd' -> "0-9";
          case 's' -> " \t\n\r";
          default -> "a-zA-Z_0-9";
        };
    return parse((Character.isUpperCase(letter) ? "[^" : "[") + members + "]");
  }
}
