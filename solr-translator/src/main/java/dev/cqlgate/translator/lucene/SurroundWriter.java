package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.NestingLimit;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites the text of {@code {!surround}}. That parser does not analyze terms, so this class does.
 */
final class SurroundWriter {
  private static final String SYNTAX = " \t\n\r,():^\"";
  private static final Pattern OPERATOR = Pattern.compile("AND|and|OR|or|NOT|not");
  private static final Pattern DISTANCE = Pattern.compile("([2-9]\\d?|1\\d)?[WwNn]");
  private static final Pattern BOOST = Pattern.compile("\\^\\s*+[0-9.]*+");
  private static final Pattern QUOTED = Pattern.compile("\"(?:\\\\.|[^\"\\\\])++\"");
  private static final Pattern BETWEEN_WILDCARDS = Pattern.compile("[^*?]+");

  /** The number is limited because each distance operator adds a level of nesting in Solr. */
  private static final int MAX_DISTANCE_OPERATORS = 100;

  /** Solr indexes these kinds in a binary form, which this parser's terms cannot match. */
  private static final Set<FieldKind> BINARY =
      Set.of(
          FieldKind.INT,
          FieldKind.LONG,
          FieldKind.FLOAT,
          FieldKind.DOUBLE,
          FieldKind.BOOLEAN,
          FieldKind.TIMESTAMP,
          FieldKind.DATE,
          FieldKind.LAT_LON,
          FieldKind.SHAPE,
          FieldKind.OTHER);

  private final FieldResolver fields;
  private final PatternBudget budget;
  private final int maxNesting;
  private final ParserCall call;
  private final QueryScanner text;

  /** The field that applied before each open parenthesis. */
  private final Deque<Optional<String>> outerFields = new ArrayDeque<>();

  private Optional<String> field;
  private int distances;

  SurroundWriter(FieldResolver fields, PatternBudget budget, ParserCall call, int maxNesting) {
    this.fields = fields;
    this.budget = budget;
    this.maxNesting = maxNesting;
    this.call = call;
    this.text = new QueryScanner(call.body());
    this.field = call.local().first("df");
  }

  String write() {
    StringJoiner out = new StringJoiner(" ");
    for (text.skipWhitespace(); !text.atEnd(); text.skipWhitespace()) {
      out.add(token());
    }
    return out.toString();
  }

  private String token() {
    if (text.accept("(")) {
      outerFields.push(field);
      if (outerFields.size() > maxNesting) {
        throw NestingLimit.tooDeep(call.body(), maxNesting);
      }
      return "(";
    } else if (!outerFields.isEmpty() && (text.peek() == ')' || text.peek() == ',')) {
      field = text.peek() == ')' ? outerFields.pop() : outerFields.getFirst();
      return String.valueOf(text.next());
    } else if (text.peek() == '^') {
      return text.acceptMatch(BOOST);
    }
    String quoted = text.acceptMatch(QUOTED);
    if (!quoted.isEmpty()) {
      String content = new QueryScanner(quoted).luceneString();
      return text.accept("*") ? LuceneSyntax.quote(part(searched(), content)) + "*" : term(content);
    }
    String word = text.takeWhile(next -> SYNTAX.indexOf(next) < 0);
    if (word.isEmpty()) {
      throw text.syntaxError("expected a term");
    }
    text.skipWhitespace();
    return text.accept(":") ? fieldName(word) : operatorOrTerm(word);
  }

  private String fieldName(String name) {
    field = Optional.of(name);
    return searched().solrName() + ":";
  }

  private String operatorOrTerm(String word) {
    if (DISTANCE.matcher(word).matches() && ++distances > MAX_DISTANCE_OPERATORS) {
      throw text.syntaxError(
          "{!surround} takes at most " + MAX_DISTANCE_OPERATORS + " distance operators");
    } else if (DISTANCE.matcher(word).matches() || OPERATOR.matcher(word).matches()) {
      return word;
    } else if (BETWEEN_WILDCARDS.matcher(word).matches()) {
      return term(word);
    }
    IndexField searched = searched();
    budget.addWildcard(Wildcard.prefix(word));
    // A pattern cannot be quoted, so it is left as typed if normalizing it produces a syntax
    // character.
    String pattern =
        BETWEEN_WILDCARDS
            .matcher(word)
            .replaceAll(found -> Matcher.quoteReplacement(part(searched, found.group())));
    return pattern.chars().anyMatch(next -> SYNTAX.indexOf(next) >= 0) ? word : pattern;
  }

  /**
   * Writes a term. It matches the word as typed, or the terms that analysis makes of it, such as
   * its stem.
   */
  private String term(String typed) {
    IndexField searched = searched();
    if (QueryLiterals.isNumberAsText(searched)) {
      String ordered = FieldResolver.ordered(searched).name();
      return "("
          + ordered
          + ":"
          + LuceneSyntax.quote(QueryLiterals.inOrder(searched, fields, typed))
          + ")";
    }
    String whole = LuceneSyntax.quote(QueryLiterals.term(searched, part(searched, typed)));
    List<String> words =
        searched.luceneAnalysis().stream()
            .flatMap(own -> own.words(typed).stream())
            .map(word -> LuceneSyntax.quote(word.term()))
            .toList();
    if (words.isEmpty() || words.contains(whole)) {
      return whole;
    }
    return "OR("
        + whole
        + ","
        + (words.size() == 1 ? words.get(0) : "W(" + String.join(",", words) + ")")
        + ")";
  }

  private static String part(IndexField searched, String typed) {
    return searched
        .luceneAnalysis()
        .map(own -> own.normalize(typed))
        .orElse(searched.kind() == FieldKind.STRING ? typed : QueryLiterals.hexInLowerCase(typed));
  }

  private IndexField searched() {
    IndexField searched = field.map(fields::searchable).orElseGet(fields::defaultField);
    if (BINARY.contains(searched.kind())) {
      throw new InvalidSearchException(
          "{!surround} searches text, which %s is not. Put that condition in \"fq\""
              .formatted(quote(searched.name())));
    }
    return searched;
  }
}
