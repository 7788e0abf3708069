package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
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
 * Reads the text of dismax and edismax, which forgive any syntax. As in Solr, a colon is a plain
 * character unless a field's name is before it, and a text that is no Lucene query is mere words.
 */
final class DismaxReader {
  /** Solr reads them in a time that grows with the square of their number. */
  private static final int MOST_PIECES = 5_000;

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
  private static final int RANGE_PIECES = 3;
  private static final Pattern ESCAPE_OR_COLON = Pattern.compile("\\\\(.)|:", Pattern.DOTALL);

  /**
   * What stands between blanks or quotes.
   *
   * @param opening the parentheses and operators before the field
   */
  private record Piece(
      boolean afterBlank,
      String sign,
      String opening,
      @Nullable String field,
      String value,
      boolean phrase) {}

  private final List<Piece> pieces = new ArrayList<>();
  private final Predicate<String> isField;

  private final Predicate<Clause> fitsItsField;

  DismaxReader(String written, Predicate<String> isField, Predicate<Clause> fitsItsField) {
    this.fitsItsField = fitsItsField;
    this.isField = isField;
    QueryText text = new QueryText(written);
    // Looking for the end of a phrase is pointless once one had none.
    boolean quotesClose = true;
    while (!text.restIsBlank()) {
      if (pieces.size() == MOST_PIECES) {
        throw text.fault("this query parser takes at most " + MOST_PIECES + " words");
      }
      boolean afterBlank = !text.takeWhile(Character::isWhitespace).isEmpty();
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
      pieces.add(
          new Piece(
              afterBlank,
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
        piece ->
            piece.field != null || piece.phrase || ALL_ROWS.matcher(piece.value).matches()
                ? piece.value
                : withPlainColons(piece.value));
  }

  /** The text as dismax reads it, which knows signs, quotes and the operators in capitals. */
  List<Clause> basic(Function<String, List<Clause>> parser) {
    return parsed(
        parser,
        piece ->
            piece.phrase || piece.value.matches("AND|OR|NOT")
                ? piece.value
                : Lucene.escape(piece.value));
  }

  private List<Clause> parsed(
      Function<String, List<Clause>> parser, Function<Piece, String> value) {
    StringBuilder query = new StringBuilder();
    for (Piece piece : pieces) {
      query.append(piece.afterBlank ? " " : "").append(piece.sign).append(piece.opening);
      query.append(piece.field == null ? "" : piece.field + ":").append(value.apply(piece));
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
   * Stray syntax may stick to a value, so one that its field cannot hold is a word like any other.
   */
  private List<Clause> words() {
    List<Clause> words = new ArrayList<>();
    int next = 0;
    while (next < pieces.size()) {
      Piece piece = pieces.get(next);
      Optional<Clause.Body> range = piece.field == null ? Optional.empty() : rangeAt(next);
      Clause clause =
          new Clause(
              "",
              piece.sign,
              piece.field,
              piece.field != null,
              range.orElse(text(piece, "")),
              "",
              "");
      boolean fits = piece.field == null || fitsItsField.test(clause);
      words.add(
          fits
              ? clause
              : new Clause("", piece.sign, null, false, text(piece, piece.field + ":"), "", ""));
      next += fits && range.isPresent() ? RANGE_PIECES : 1;
    }
    return words;
  }

  private Optional<Clause.Body> rangeAt(int start) {
    String written =
        pieces.subList(start, Math.min(pieces.size(), start + RANGE_PIECES)).stream()
            .map(piece -> piece.sign + piece.value)
            .collect(Collectors.joining(" "));
    Matcher range = RANGE.matcher(written.substring(pieces.get(start).sign.length()));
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

  private static Clause.Text text(Piece piece, String before) {
    String value = piece.phrase ? piece.value.substring(1, piece.value.length() - 1) : piece.value;
    return new Clause.Text(before + unescaped(value), piece.phrase);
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
