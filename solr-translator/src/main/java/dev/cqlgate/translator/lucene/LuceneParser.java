package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.syntax.QueryScanner;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses the syntax of Solr's standard query parser.
 *
 * <p>Solr gets a query that is rewritten from these clauses, never the user's text. So a difference
 * between this parser and Solr's cannot be used to bypass the checks.
 */
final class LuceneParser {
  private static final String WHITESPACE = " \t\n\r\u3000";
  private static final String ENDS_TERM = WHITESPACE + "():^[]\"{}~";
  private static final String ENDS_EMBEDDED = WHITESPACE + "){^";

  private static final Pattern OPERATOR_IN_ANY_CASE = Pattern.compile("(?i)(?:and|or)(?=\\s++\\S)");

  private final QueryScanner text;
  private final int maxNesting;

  private final boolean lowercaseOperators;

  private LuceneParser(String query, int maxNesting, boolean lowercaseOperators) {
    this.text = new QueryScanner(query);
    this.maxNesting = maxNesting;
    this.lowercaseOperators = lowercaseOperators;
  }

  /** Parses a query that is nested {@code depth} levels inside others. */
  static List<Clause> parse(String query, int depth, int maxNesting, boolean lowercaseOperators) {
    LuceneParser parser = new LuceneParser(query, maxNesting, lowercaseOperators);
    List<Clause> clauses = parser.clauses(null, depth);
    if (!parser.text.atEnd()) {
      throw parser.text.syntaxError("this ')' closes nothing");
    }
    return clauses;
  }

  private List<Clause> clauses(@Nullable String field, int depth) {
    List<Clause> clauses = new ArrayList<>();
    do {
      String conjunction = conjunction(lowercaseOperators && !clauses.isEmpty());
      if (clauses.isEmpty() && !conjunction.isEmpty()) {
        throw text.syntaxError(conjunction + " needs a clause before it");
      }
      clauses.add(clause(conjunction, field, depth));
      skipWhitespace();
    } while (!text.atEnd() && text.peek() != ')');
    return clauses;
  }

  private String conjunction(boolean inAnyCase) {
    skipWhitespace();
    String word = inAnyCase ? text.acceptMatch(OPERATOR_IN_ANY_CASE) : "";
    if (!word.isEmpty()) {
      return word;
    }
    if (acceptWord("AND") || acceptWord("&&")) {
      return "AND";
    }
    return acceptWord("OR") || acceptWord("||") ? "OR" : "";
  }

  private String modifier() {
    skipWhitespace();
    if (atLoneOperator()) {
      return "";
    }
    if (text.accept("-") || text.accept("!") || acceptWord("NOT")) {
      return "-";
    }
    return text.accept("+") ? "+" : "";
  }

  private Clause clause(String conjunction, @Nullable String inherited, int depth) {
    String modifier = modifier();
    String field = inherited;
    Clause.Body body = body(field, depth);
    skipWhitespace();
    boolean named = text.accept(":");
    if (named) {
      field = fieldName(body);
      skipWhitespace();
      body = atNegativeNumber() ? word() : body(field, depth);
    }
    String slop = slop();
    String boost = boost();
    slop = slop.isEmpty() ? slop() : slop;
    if (!slop.isEmpty() && !(body instanceof Clause.Text || body instanceof Clause.Glob)) {
      throw text.syntaxError("'~' can follow only a word or a phrase");
    }
    return new Clause(conjunction, modifier, field, named, body, slop, boost);
  }

  private String fieldName(Clause.Body before) {
    if (before instanceof Clause.Text name && !name.quoted()) {
      return name.text();
    }
    if (before instanceof Clause.Glob glob && glob.pattern().matchesAll()) {
      return "*";
    }
    throw text.syntaxError("only a field's name can stand before ':'");
  }

  private Clause.Body body(@Nullable String field, int depth) {
    if (depth > maxNesting) {
      throw text.syntaxError("it is nested more than " + maxNesting + " levels deep");
    }
    skipWhitespace();
    boolean filter = text.accept("filter(");
    if (filter || text.accept("(")) {
      List<Clause> clauses = clauses(field, depth + 1);
      text.expect(")");
      return new Clause.Group(clauses, filter);
    }
    if (text.startsWith(LocalParameters.START)) {
      return embedded(depth);
    }
    if (atLoneOperator()) {
      return new Clause.Text(String.valueOf(text.next()), false);
    }
    return switch (text.peek()) {
      case '"' -> new Clause.Text(text.luceneString(), true);
      case '/' -> regex();
      case '[', '{' -> range();
      default -> term();
    };
  }

  private Clause.Body embedded(int depth) {
    int start = text.position();
    while (text.startsWith(LocalParameters.START)) {
      LocalParameters.read(text);
    }
    while (!text.atEnd() && ENDS_EMBEDDED.indexOf(text.peek()) < 0) {
      char next = text.next();
      if (next == '\\') {
        text.escaped();
      } else if (next == ':' && !text.atEnd() && "\"[{(".indexOf(text.peek()) >= 0) {
        // Include the whole phrase, range or group. Solr would end the query at its first space,
        // and fail.
        body(null, depth + 1);
      }
    }
    return new Clause.Embedded(text.since(start));
  }

  private Clause.Body term() {
    if (text.atEnd()) {
      throw text.syntaxError("expected a term");
    }
    if ((ENDS_TERM + "+-!").indexOf(text.peek()) >= 0) {
      throw text.syntaxError(
          "expected a term. To search for '%s', put a backslash before it or the term in quotes"
              .formatted(text.peek()));
    }
    if (List.of("AND", "OR", "NOT", "&&", "||").stream().anyMatch(this::atWord)) {
      throw text.syntaxError("expected a term. To search for an operator's name, put it in quotes");
    }
    return word();
  }

  private Clause.Body word() {
    StringBuilder plain = new StringBuilder();
    List<String> texts = new ArrayList<>();
    StringBuilder operators = new StringBuilder();
    while (!text.atEnd() && ENDS_TERM.indexOf(text.peek()) < 0) {
      char next = text.next();
      if (next == '*' || next == '?') {
        operators.append(next);
        texts.add(plain.toString());
        plain.setLength(0);
      } else {
        plain.append(next == '\\' ? text.escaped() : next);
      }
    }
    texts.add(plain.toString());
    return operators.isEmpty()
        ? new Clause.Text(plain.toString(), false)
        : new Clause.Glob(new Wildcard(texts, operators.toString()));
  }

  private Clause.Body regex() {
    text.expect("/");
    StringBuilder pattern = new StringBuilder();
    while (!text.accept("/")) {
      if (text.atEnd()) {
        throw text.syntaxError("a '/' starts a regular expression. To search for it, write \\/");
      }
      char next = text.next();
      pattern.append(next);
      if (next == '\\') {
        pattern.append(text.next());
      }
    }
    return new Clause.Regex(pattern.toString());
  }

  private Clause.Body range() {
    boolean withLow = text.next() == '[';
    String low = bound();
    if (!text.accept("TO")) {
      throw text.syntaxError("expected TO, in capitals, as in [1 TO 5]");
    }
    String high = bound();
    boolean withHigh = text.accept("]");
    if (!withHigh && !text.accept("}")) {
      throw text.syntaxError("expected ']' or '}' to close the range");
    }
    return new Clause.Range(low, withLow, high, withHigh);
  }

  private @Nullable String bound() {
    text.skipWhitespace();
    int start = text.position();
    StringBuilder value = new StringBuilder();
    // Solr reads "" as a bound of two quote characters. Users rely on that in ["" TO *], which
    // excludes empty values.
    if (text.peek() == '"' && text.peek(1) != '"') {
      value.append(text.luceneString());
    } else {
      while (!text.atEnd() && (WHITESPACE + "]}").indexOf(text.peek()) < 0) {
        char next = text.next();
        value.append(next == '\\' ? text.escaped() : next);
      }
    }
    String written = text.since(start);
    if (written.isEmpty()) {
      throw text.syntaxError("expected a bound of the range, or *");
    }
    text.skipWhitespace();
    return written.equals("*") ? null : value.toString();
  }

  private String boost() {
    skipWhitespace();
    if (!text.accept("^")) {
      return "";
    }
    return "^" + (text.accept("=") ? "=" : "") + (text.accept("-") ? "-" : "") + number(true);
  }

  private String slop() {
    skipWhitespace();
    return text.accept("~") ? "~" + number(false) : "";
  }

  private String number(boolean required) {
    String number = text.takeWhile(next -> next == '.' || (next >= '0' && next <= '9'));
    if ((required || !number.isEmpty()) && !number.matches("\\d+(\\.\\d+)?")) {
      throw text.syntaxError("expected a number such as 2 or 0.5");
    }
    return number;
  }

  /**
   * Whether a negative number follows, as in {@code balance:-5}. Solr requires a backslash there,
   * but the text is unambiguous, so it is accepted.
   */
  private boolean atNegativeNumber() {
    return text.peek() == '-' && Character.isDigit(text.peek(1));
  }

  /** Solr reads a sign followed by whitespace as a term. */
  private boolean atLoneOperator() {
    return "+-!".indexOf(text.peek()) >= 0 && WHITESPACE.indexOf(text.peek(1)) >= 0;
  }

  private boolean atWord(String word) {
    char after = text.peek(word.length());
    return text.startsWith(word) && (after == QueryScanner.END || ENDS_TERM.indexOf(after) >= 0);
  }

  private boolean acceptWord(String word) {
    return atWord(word) && text.accept(word);
  }

  /** Skips whitespace and comments, which may be nested. */
  private void skipWhitespace() {
    int comments = 0;
    while (true) {
      if (text.accept("/*")) {
        comments++;
      } else if (comments > 0 && text.accept("*/")) {
        comments--;
      } else if (comments > 0 && text.atEnd()) {
        throw text.syntaxError(
            "'/*' starts a comment that never ends. To search for a '/', write \\/");
      } else if (comments > 0 || WHITESPACE.indexOf(text.peek()) >= 0) {
        text.next();
      } else {
        return;
      }
    }
  }
}
