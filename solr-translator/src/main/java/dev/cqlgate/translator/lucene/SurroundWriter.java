package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.translator.request.Nesting;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the text of {@code {!surround}} afresh. That parser takes every term as it stands. */
final class SurroundWriter {
  private static final String SYNTAX = " \t\n\r,():^\"";
  private static final Pattern OPERATOR = Pattern.compile("AND|and|OR|or|NOT|not");
  private static final Pattern DISTANCE = Pattern.compile("([2-9]\\d?|1\\d)?[WwNn]");
  private static final Pattern BOOST = Pattern.compile("\\^\\s*+[0-9.]*+");
  private static final Pattern QUOTED = Pattern.compile("\"(?:\\\\.|[^\"\\\\])++\"");
  private static final Pattern BETWEEN_WILDCARDS = Pattern.compile("[^*?]+");

  /** A chain of distance operators is nested as deep as it is long. */
  private static final int MOST_DISTANCES = 100;

  /** Solr holds these in a binary form, which no term of this parser can spell. */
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

  private final QueryRewriter queries;
  private final ParserCall call;
  private final QueryText text;

  /** The field that held before each open parenthesis. */
  private final Deque<Optional<String>> outerFields = new ArrayDeque<>();

  private Optional<String> field;
  private int distances;

  SurroundWriter(QueryRewriter queries, ParserCall call) {
    this.queries = queries;
    this.call = call;
    this.text = new QueryText(call.body());
    this.field = call.local().first("df");
  }

  String write() {
    StringJoiner out = new StringJoiner(" ");
    for (text.skipBlanks(); !text.atEnd(); text.skipBlanks()) {
      out.add(token());
    }
    return out.toString();
  }

  private String token() {
    if (text.accept("(")) {
      outerFields.push(field);
      if (outerFields.size() > queries.maxNesting()) {
        throw Nesting.tooDeep(call.body(), queries.maxNesting());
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
      String content = new QueryText(quoted).luceneString();
      return text.accept("*") ? Lucene.quote(part(searched(), content)) + "*" : term(content);
    }
    String word = text.takeWhile(next -> SYNTAX.indexOf(next) < 0);
    if (word.isEmpty()) {
      throw text.fault("expected a term");
    }
    text.skipBlanks();
    return text.accept(":") ? fieldName(word) : operatorOrTerm(word);
  }

  private String fieldName(String name) {
    field = Optional.of(name);
    return searched().solrName() + ":";
  }

  private String operatorOrTerm(String word) {
    if (DISTANCE.matcher(word).matches() && ++distances > MOST_DISTANCES) {
      throw text.fault("{!surround} takes at most " + MOST_DISTANCES + " distance operators");
    } else if (DISTANCE.matcher(word).matches() || OPERATOR.matcher(word).matches()) {
      return word;
    } else if (BETWEEN_WILDCARDS.matcher(word).matches()) {
      return term(word);
    }
    IndexField searched = searched();
    queries.terms().budget().addWildcard(Wildcard.prefix(word));
    // A pattern cannot stand in quotes, so no character of it may be folded into an operator.
    String pattern =
        BETWEEN_WILDCARDS
            .matcher(word)
            .replaceAll(found -> Matcher.quoteReplacement(part(searched, found.group())));
    return pattern.chars().anyMatch(next -> SYNTAX.indexOf(next) >= 0) ? word : pattern;
  }

  /** A word may also be given as its stem. */
  private String term(String typed) {
    IndexField searched = searched();
    if (Literals.isWrittenOutNumber(searched)) {
      String ordered = Fields.ordered(searched).name();
      return "("
          + ordered
          + ":"
          + Lucene.quote(Literals.inOrder(searched, queries.fields(), typed))
          + ")";
    }
    String whole = Lucene.quote(Literals.term(searched, part(searched, typed)));
    List<String> words =
        searched.luceneAnalysis().stream()
            .flatMap(own -> own.words(typed).stream())
            .map(word -> Lucene.quote(word.term()))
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
        .orElse(searched.kind() == FieldKind.STRING ? typed : Literals.hexInLowerCase(typed));
  }

  private IndexField searched() {
    IndexField searched =
        field.map(queries.fields()::searchable).orElseGet(queries.fields()::defaultField);
    if (BINARY.contains(searched.kind())) {
      throw new InvalidSearchException(
          "{!surround} searches text, which %s is not. Put that condition in \"fq\""
              .formatted(quote(searched.name())));
    }
    return searched;
  }
}
