package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.pattern.Wildcard;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the syntax of Solr's standard query parser.
 *
 * <p>Solr never sees the user's text, only a query written afresh from these clauses. So nothing
 * can slip past the checks by being read in one way here and in another there.
 */
final class LuceneParser {
  private static final String BLANKS = " \t\n\r\u3000";
  private static final String ENDS_TERM = BLANKS + "():^[]\"{}~";
  private static final String ENDS_EMBEDDED = BLANKS + "){^";

  private static final Pattern OPERATOR_IN_ANY_CASE = Pattern.compile("(?i)(?:and|or)(?=\\s++\\S)");

  private final QueryText text;
  private final int maxNesting;

  private final boolean lowercaseOperators;

  private LuceneParser(String query, int maxNesting, boolean lowercaseOperators) {
    this.text = new QueryText(query);
    this.maxNesting = maxNesting;
    this.lowercaseOperators = lowercaseOperators;
  }

  /** Reads a query that lies {@code depth} levels inside others. */
  static List<Clause> parse(String query, int depth, int maxNesting, boolean lowercaseOperators) {
    LuceneParser parser = new LuceneParser(query, maxNesting, lowercaseOperators);
    List<Clause> clauses = parser.clauses(null, depth);
    if (!parser.text.atEnd()) {
      throw parser.text.fault("this ')' closes nothing");
    }
    return clauses;
  }

  private List<Clause> clauses(@Nullable String field, int depth) {
    List<Clause> clauses = new ArrayList<>();
    do {
      String conjunction = conjunction(lowercaseOperators && !clauses.isEmpty());
      if (clauses.isEmpty() && !conjunction.isEmpty()) {
        throw text.fault(conjunction + " needs a clause before it");
      }
      clauses.add(clause(conjunction, field, depth));
      skipBlanks();
    } while (!text.atEnd() && text.peek() != ')');
    return clauses;
  }

  private String conjunction(boolean inAnyCase) {
    skipBlanks();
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
    skipBlanks();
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
    skipBlanks();
    boolean named = text.accept(":");
    if (named) {
      field = fieldName(body);
      skipBlanks();
      body = atNegativeNumber() ? word() : body(field, depth);
    }
    String slop = slop();
    String boost = boost();
    slop = slop.isEmpty() ? slop() : slop;
    if (!slop.isEmpty() && !(body instanceof Clause.Text || body instanceof Clause.Glob)) {
      throw text.fault("'~' can follow only a word or a phrase");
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
    throw text.fault("only a field's name can stand before ':'");
  }

  private Clause.Body body(@Nullable String field, int depth) {
    if (depth > maxNesting) {
      throw text.fault("it is nested more than " + maxNesting + " levels deep");
    }
    skipBlanks();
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
        // Solr would stop at the first blank of a phrase, a range or a group, and then fail.
        body(null, depth + 1);
      }
    }
    return new Clause.Embedded(text.since(start));
  }

  private Clause.Body term() {
    if (text.atEnd()) {
      throw text.fault("expected a term");
    }
    if ((ENDS_TERM + "+-!").indexOf(text.peek()) >= 0) {
      throw text.fault(
          "expected a term. To search for '%s', put a backslash before it or the term in quotes"
              .formatted(text.peek()));
    }
    if (List.of("AND", "OR", "NOT", "&&", "||").stream().anyMatch(this::atWord)) {
      throw text.fault("expected a term. To search for an operator's name, put it in quotes");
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
        throw text.fault("a '/' starts a regular expression. To search for it, write \\/");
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
      throw text.fault("expected TO, in capitals, as in [1 TO 5]");
    }
    String high = bound();
    boolean withHigh = text.accept("]");
    if (!withHigh && !text.accept("}")) {
      throw text.fault("expected ']' or '}' to close the range");
    }
    return new Clause.Range(low, withLow, high, withHigh);
  }

  private @Nullable String bound() {
    text.skipBlanks();
    int start = text.position();
    StringBuilder value = new StringBuilder();
    // Solr takes "" for two quotes, which is why ["" TO *] is known to leave out empty values.
    if (text.peek() == '"' && text.peek(1) != '"') {
      value.append(text.luceneString());
    } else {
      while (!text.atEnd() && (BLANKS + "]}").indexOf(text.peek()) < 0) {
        char next = text.next();
        value.append(next == '\\' ? text.escaped() : next);
      }
    }
    String written = text.since(start);
    if (written.isEmpty()) {
      throw text.fault("expected a bound of the range, or *");
    }
    text.skipBlanks();
    return written.equals("*") ? null : value.toString();
  }

  private String boost() {
    skipBlanks();
    if (!text.accept("^")) {
      return "";
    }
    return "^" + (text.accept("=") ? "=" : "") + (text.accept("-") ? "-" : "") + number(true);
  }

  private String slop() {
    skipBlanks();
    return text.accept("~") ? "~" + number(false) : "";
  }

  private String number(boolean required) {
    String number = text.takeWhile(next -> next == '.' || (next >= '0' && next <= '9'));
    if ((required || !number.isEmpty()) && !number.matches("\\d+(\\.\\d+)?")) {
      throw text.fault("expected a number such as 2 or 0.5");
    }
    return number;
  }

  /** Solr wants a backslash in {@code balance:-5}, although it can mean nothing else. */
  private boolean atNegativeNumber() {
    return text.peek() == '-' && Character.isDigit(text.peek(1));
  }

  /** Solr reads a sign with a blank after it as a term. */
  private boolean atLoneOperator() {
    return "+-!".indexOf(text.peek()) >= 0 && BLANKS.indexOf(text.peek(1)) >= 0;
  }

  private boolean atWord(String word) {
    char after = text.peek(word.length());
    return text.startsWith(word) && (after == QueryText.END || ENDS_TERM.indexOf(after) >= 0);
  }

  private boolean acceptWord(String word) {
    return atWord(word) && text.accept(word);
  }

  /** Skips comments too, which nest. */
  private void skipBlanks() {
    int comments = 0;
    while (true) {
      if (text.accept("/*")) {
        comments++;
      } else if (comments > 0 && text.accept("*/")) {
        comments--;
      } else if (comments > 0 && text.atEnd()) {
        throw text.fault("'/*' starts a comment that never ends. To search for a '/', write \\/");
      } else if (comments > 0 || BLANKS.indexOf(text.peek()) >= 0) {
        text.next();
      } else {
        return;
      }
    }
  }
}
