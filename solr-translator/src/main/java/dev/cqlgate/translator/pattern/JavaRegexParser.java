package dev.cqlgate.translator.pattern;

import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.NestingLimit;
import dev.cqlgate.translator.syntax.QueryScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;

/** Parses Java's regular expressions, in the subset that an automaton can match. */
public final class JavaRegexParser {
  private static final int MAX_CHARS = 1000;
  private static final Pattern QUOTED =
      Pattern.compile("\\\\Q(.*?)(?:\\\\E|\\z)|\\\\.", Pattern.DOTALL);
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\\\(?:[pPxN]\\{[^}]*}|[pPc].|x..|u[dD][89abAB]..\\\\u[dD][c-fC-F]..|u....|0(?:[0-3][0-7]{2}|[0-7]{1,2})|.)",
          Pattern.DOTALL);
  private static final Pattern OPEN_AT_BOTH_ENDS =
      Pattern.compile("(\\(\\?[a-zA-Z]+\\))?\\.\\*([^|()]|\\([^()]*\\))*(?<!\\\\)\\.\\*");

  /**
   * The supported flags. s, m and d have no effect, because a dot always matches a line break and
   * anchors are allowed only at the ends.
   */
  private static final Map<Character, Integer> FLAGS =
      Map.of(
          'i',
          Pattern.CASE_INSENSITIVE,
          'u',
          Pattern.UNICODE_CASE,
          'U',
          Pattern.UNICODE_CHARACTER_CLASS | Pattern.UNICODE_CASE,
          's',
          0,
          'm',
          0,
          'd',
          0);

  private final QueryScanner text;
  private final JavaCharacterClasses classes = new JavaCharacterClasses();
  private int flags;

  private JavaRegexParser(String regex) {
    this.text = new QueryScanner(regex);
  }

  public static Regex parse(String regex) {
    check(regex);
    return new JavaRegexParser(withoutQuotes(regex)).choice(0);
  }

  /**
   * Refuses an expression that is invalid, or too long or too deep for Java's own recursive
   * matcher.
   */
  public static String check(String regex) {
    RegexChecks.checkLength(regex, MAX_CHARS);
    NestingLimit.check(regex, RegexChecks.MAX_DEPTH);
    try {
      return Pattern.compile(regex).pattern();
    } catch (PatternSyntaxException e) {
      throw RegexChecks.invalid(regex, e.getDescription());
    }
  }

  /** Whether a text matches as soon as some part of it does, as with {@code .*word.*}. */
  public static boolean matchesAnywhere(String regex) {
    return OPEN_AT_BOTH_ENDS.matcher(regex).matches();
  }

  /** Replaces each section between \Q and \E with individually escaped characters. */
  public static String withoutQuotes(String regex) {
    return QUOTED
        .matcher(regex)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(1) == null
                        ? found.group()
                        : found.group(1).replaceAll("[\\p{ASCII}&&\\P{Alnum}]", "\\\\$0")));
  }

  private Regex choice(int depth) {
    if (depth > RegexChecks.MAX_DEPTH) {
      throw text.syntaxError("it is nested more than " + RegexChecks.MAX_DEPTH + " levels deep");
    }
    List<Regex> alternatives = new ArrayList<>();
    do {
      alternatives.add(sequence(depth));
    } while (text.accept("|"));
    return Regex.choice(alternatives);
  }

  /**
   * Parses one alternative. Anchors at its ends are dropped, since the entire value must match
   * anyway.
   */
  private Regex sequence(int depth) {
    List<Regex> parts = new ArrayList<>();
    while (!atAlternativeEnd()) {
      if (text.accept("^") || text.accept("\\A")) {
        requireEdge(parts.stream().allMatch(Regex.empty()::equals));
      } else if (text.accept("$") || text.accept("\\z") || text.accept("\\Z")) {
        requireEdge(atAlternativeEnd());
      } else {
        parts.add(quantified(atom(depth)));
      }
    }
    return Regex.sequence(parts);
  }

  private boolean atAlternativeEnd() {
    return text.atEnd() || text.peek() == '|' || text.peek() == ')';
  }

  private void requireEdge(boolean atEdge) {
    if (!atEdge || "*+?{".indexOf(text.peek()) >= 0) {
      throw unsupported("^ and $ in the middle");
    }
  }

  private Regex atom(int depth) {
    if (text.accept("(")) {
      return group(depth + 1);
    } else if (text.accept(".")) {
      return new Regex.Chars(CodePoints.ALL);
    } else if (text.accept("\\R")) {
      return Regex.choice(List.of(new Regex.Literal("\r\n"), members("\\v")));
    }
    return switch (text.peek()) {
      case '[' -> members(bracketed());
      case '\\' -> escape();
      case '{' -> throw unsupported("a count that follows nothing, or another count,");
      default -> literal(Character.toString(text.rest().codePointAt(0)), 0);
    };
  }

  private Regex group(int depth) {
    int outerFlags = flags;
    if (text.accept("?")) {
      if (text.peek() == '<' && Character.isLetter(text.peek(1))) {
        text.takeWhile(next -> next != '>');
      } else {
        readFlags();
      }
      // Flags without a body hold until the group around them ends.
      if (text.next() == ')') {
        return Regex.empty();
      }
    }
    Regex body = choice(depth);
    text.next();
    flags = outerFlags;
    return body;
  }

  private void readFlags() {
    boolean on = true;
    while (text.peek() != ':' && text.peek() != ')') {
      char letter = text.next();
      Integer flag = FLAGS.get(letter);
      if (letter == '-') {
        on = false;
      } else if (flag == null) {
        throw unsupported("look-around, atomic groups and the flags x and c");
      } else {
        flags = on ? flags | flag : flags & ~flag;
      }
    }
  }

  /** Reads a character class. It ends at the first closing bracket at which Java can compile it. */
  private String bracketed() {
    String rest = text.rest();
    for (int end = rest.indexOf(']'); end >= 0; end = rest.indexOf(']', end + 1)) {
      String candidate = rest.substring(0, end + 1);
      if (compiles(candidate) && text.accept(candidate)) {
        return candidate;
      }
    }
    throw text.syntaxError("this class never ends");
  }

  private static boolean compiles(String regex) {
    try {
      Pattern.compile(regex);
      return true;
    } catch (PatternSyntaxException unfinished) {
      return false;
    }
  }

  private Regex escape() {
    Matcher escape = ESCAPE.matcher(text.rest());
    if (!escape.lookingAt()) {
      throw text.syntaxError("it ends in a backslash");
    }
    String written = escape.group();
    char letter = written.charAt(1);
    if (letter >= 128 || !Character.isLetterOrDigit(letter)) {
      return literal(written.substring(1), 1);
    } else if ("aefnrtcxuN0dDhHsSvVwWpP".indexOf(letter) < 0) {
      throw unsupported("back references, boundaries and escapes such as " + written);
    }
    text.accept(written);
    return letter == 'x' || letter == 'u' ? character(decoded(written)) : members(written);
  }

  private static String decoded(String escape) {
    return Pattern.compile("\\p{XDigit}+")
        .matcher(escape)
        .results()
        .map(digits -> Character.toString(Integer.parseInt(digits.group(), 16)))
        .collect(Collectors.joining());
  }

  private Regex literal(String character, int backslashes) {
    text.accept("\\".repeat(backslashes) + character);
    return character(character);
  }

  private Regex character(String character) {
    boolean inEitherCase = (flags & Pattern.CASE_INSENSITIVE) != 0;
    return inEitherCase
        ? members(
            Character.isLetter(character.codePointAt(0)) ? character : Pattern.quote(character))
        : new Regex.Literal(character);
  }

  private Regex members(String atom) {
    CodePoints set = classes.members(atom, flags);
    List<CodePoints.Range> ranges = set.ranges();
    return ranges.size() == 1 && ranges.get(0).first() == ranges.get(0).last()
        ? new Regex.Literal(Character.toString(ranges.get(0).first()))
        : new Regex.Chars(set);
  }

  /**
   * Applies a quantifier, if one follows. A lazy one is equivalent, since the entire value must
   * match.
   */
  private Regex quantified(Regex atom) {
    if ("*+?{".indexOf(text.peek()) < 0) {
      return atom;
    }
    Regex repeat =
        switch (text.next()) {
          case '*' -> new Regex.Repeat(atom, 0, Regex.UNBOUNDED);
          case '+' -> new Regex.Repeat(atom, 1, Regex.UNBOUNDED);
          case '?' -> new Regex.Repeat(atom, 0, 1);
          default -> counted(atom);
        };
    if (!text.accept("?") && text.peek() == '+') {
      throw unsupported("possessive quantifiers");
    }
    return repeat;
  }

  private Regex counted(Regex atom) {
    String min = text.takeWhile(Character::isDigit);
    String max = text.accept(",") ? text.takeWhile(Character::isDigit) : min;
    text.next();
    return new Regex.Repeat(
        atom, Integer.parseInt(min), max.isEmpty() ? Regex.UNBOUNDED : Integer.parseInt(max));
  }

  private InvalidSearchException unsupported(String construct) {
    return text.syntaxError(
        "a search index cannot match " + construct + " in a regular expression");
  }
}
