package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Parses the text of dismax and edismax, which accept any input. As in Solr, a colon is a plain
 * character unless it follows a field's name, and a text that is not a valid Lucene query is read
 * as plain words.
 */
final class DismaxReader {
  /** The number is limited because Solr's parsing time is quadratic in it. */
  private static final int MAX_TOKENS = 5_000;

  private static final Pattern FIELD =
      Pattern.compile(
          "([(+!-]*+)(\\p{javaJavaIdentifierPart}[\\p{javaJavaIdentifierPart}.-]*+):(?=\\P{javaWhitespace})");
  private static final Pattern SIGN = Pattern.compile("[+-](?=\\P{javaWhitespace})");
  private static final Pattern PHRASE =
      Pattern.compile("\"(?:\\\\.|[^\"\\\\])*+\"", Pattern.DOTALL);
  private static final Pattern WORD =
      Pattern.compile("\"?(?:\\\\.?|[^\"\\\\\\p{javaWhitespace}])*+", Pattern.DOTALL);
  private static final Pattern ALL_ROWS = Pattern.compile("[(+!-]*+\\*:\\*(?:[)^].*)?");
  private static final Pattern RANGE =
      Pattern.compile("([\\[{])(\\S++) TO ([^\\s\\]}]++)([\\]}])\\)*+");
  private static final int RANGE_TOKENS = 3;
  private static final Pattern ESCAPE_OR_COLON = Pattern.compile("\\\\(.)|:", Pattern.DOTALL);

  /**
   * A word or a quoted phrase, with its sign and field.
   *
   * @param opening the parentheses and operators before the field
   */
  private record Token(
      boolean afterWhitespace,
      String sign,
      String opening,
      @Nullable String field,
      String value,
      boolean phrase) {}

  private final List<Token> tokens = new ArrayList<>();
  private final Predicate<String> isField;

  private final Predicate<Clause> fitsItsField;

  DismaxReader(String written, Predicate<String> isField, Predicate<Clause> fitsItsField) {
    this.fitsItsField = fitsItsField;
    this.isField = isField;
    QueryScanner text = new QueryScanner(written);
    // After one unclosed quote, no later phrase can be closed, so the search for it is skipped.
    boolean quotesClose = true;
    while (!text.restIsBlank()) {
      if (tokens.size() == MAX_TOKENS) {
        throw text.syntaxError("this query parser takes at most " + MAX_TOKENS + " words");
      }
      boolean afterWhitespace = !text.takeWhile(Character::isWhitespace).isEmpty();
      String sign = text.acceptMatch(SIGN);
      String head = text.acceptMatch(FIELD);
      Matcher named = FIELD.matcher(head + "x");
      String field = named.lookingAt() && isField.test(named.group(2)) ? named.group(2) : null;
      String start = field == null ? head : "";
      String phrase = quotesClose && start.isEmpty() ? text.acceptMatch(PHRASE) : "";
      quotesClose &= !start.isEmpty() || !phrase.isEmpty() || text.peek() != '"';
      String value =
          phrase.isEmpty()
              ? start + (start.isEmpty() || text.peek() != '"' ? text.acceptMatch(WORD) : "")
              : phrase;
      tokens.add(
          new Token(
              afterWhitespace,
              sign,
              field == null ? "" : named.group(1),
              field,
              value,
              !phrase.isEmpty()));
    }
  }

  /** The text as edismax reads it. */
  List<Clause> extended(Function<String, List<Clause>> parser) {
    return parsed(
        parser,
        token ->
            token.field != null || token.phrase || ALL_ROWS.matcher(token.value).matches()
                ? token.value
                : withPlainColons(token.value));
  }

  /** The text as dismax reads it, which knows signs, quotes and the operators in capitals. */
  List<Clause> basic(Function<String, List<Clause>> parser) {
    return parsed(
        parser,
        token ->
            token.phrase || token.value.matches("AND|OR|NOT")
                ? token.value
                : LuceneSyntax.escape(token.value));
  }

  private List<Clause> parsed(
      Function<String, List<Clause>> parser, Function<Token, String> value) {
    StringBuilder query = new StringBuilder();
    for (Token token : tokens) {
      query.append(token.afterWhitespace ? " " : "").append(token.sign).append(token.opening);
      query.append(token.field == null ? "" : token.field + ":").append(value.apply(token));
    }
    try {
      List<Clause> clauses = parser.apply(query + " ");
      return isSupported(clauses) ? clauses : words();
    } catch (InvalidSearchException notLucene) {
      return words();
    }
  }

  private boolean isSupported(List<Clause> clauses) {
    return clauses.stream()
        .allMatch(
            clause -> {
              if (clause.body() instanceof Clause.Group group) {
                return isSupported(group.clauses());
              } else if (clause.body() instanceof Clause.Embedded) {
                return false;
              }
              return clause.field() == null
                  ? !(clause.body() instanceof Clause.Regex)
                  : clause.matchesAll() || isField.test(clause.field());
            });
  }

  /**
   * Reads the text as plain words. Leftover syntax may be attached to a value, so a value that is
   * invalid for its field becomes an ordinary word.
   */
  private List<Clause> words() {
    List<Clause> words = new ArrayList<>();
    int next = 0;
    while (next < tokens.size()) {
      Token token = tokens.get(next);
      Optional<Clause.Body> range = token.field == null ? Optional.empty() : rangeAt(next);
      Clause clause =
          new Clause(
              "",
              token.sign,
              token.field,
              token.field != null,
              range.orElse(text(token, "")),
              "",
              "");
      boolean fits = token.field == null || fitsItsField.test(clause);
      words.add(
          fits
              ? clause
              : new Clause("", token.sign, null, false, text(token, token.field + ":"), "", ""));
      next += fits && range.isPresent() ? RANGE_TOKENS : 1;
    }
    return words;
  }

  private Optional<Clause.Body> rangeAt(int start) {
    String written =
        tokens.subList(start, Math.min(tokens.size(), start + RANGE_TOKENS)).stream()
            .map(token -> token.sign + token.value)
            .collect(Collectors.joining(" "));
    Matcher range = RANGE.matcher(written.substring(tokens.get(start).sign.length()));
    return range.matches()
        ? Optional.of(
            new Clause.Range(
                bound(range.group(2)),
                range.group(1).equals("["),
                bound(range.group(3)),
                range.group(4).equals("]")))
        : Optional.empty();
  }

  private static @Nullable String bound(String written) {
    return written.equals("*") ? null : unescaped(written);
  }

  private static Clause.Text text(Token token, String before) {
    String value = token.phrase ? token.value.substring(1, token.value.length() - 1) : token.value;
    return new Clause.Text(before + unescaped(value), token.phrase);
  }

  private static String unescaped(String value) {
    return ESCAPE_OR_COLON.matcher(value).replaceAll(found -> found.group(1) == null ? ":" : "$1");
  }

  private static String withPlainColons(String value) {
    return ESCAPE_OR_COLON
        .matcher(value)
        .replaceAll(found -> found.group(1) == null ? "\\\\:" : "$0");
  }
}
