package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Parses Solr's function queries and sort orders, and rewrites them with every name checked. */
public final class FunctionRewriter {
  /** Functions whose arguments are all values. Those that sleep or join are not allowed. */
  private static final Set<String> VALUE_FUNCTIONS =
      words(
          "abs acos and asin atan atan2 cbrt ceil concat cos cosh def deg dist div e eq exists exp"
              + " floor geodist geohash ghhsin gt gte hypot if isnan linear ln log lt lte map max"
              + " maxdoc min mod mul add not numdocs or pi pow product rad recip rint scale sin sinh"
              + " sqedist sqrt sub sum tan tanh vector xor hsin strdist query boost top");

  /** Functions whose first argument is a field, and whose others are plain text. */
  private static final Set<String> FIELD_FUNCTIONS =
      words("field sttf sumtotaltermfreq norm currency");

  /** Functions whose arguments are a field and one of its terms. */
  private static final Set<String> TERM_FUNCTIONS =
      words("termfreq tf idf docfreq ttf totaltermfreq");

  private static final Set<String> OTHER_FUNCTIONS = words("ms ord rord literal");

  /** A field, a latitude and a longitude. */
  private static final int GEODIST_ARGUMENTS = 3;

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern DATE =
      Pattern.compile("(NOW|\\d{4}-[-0-9]+T[0-9:.]+Z)([-+/][-+/0-9A-Z]*)?");

  private final QueryScanner text;
  private final FieldResolver fields;
  private final FunctionFields arguments;
  private final QueryRewriter queries;
  private final int maxNesting;

  public FunctionRewriter(
      String written, FieldResolver fields, QueryRewriter queries, int maxNesting) {
    this.text = new QueryScanner(written);
    this.fields = fields;
    this.arguments = new FunctionFields(fields);
    this.queries = queries;
    this.maxNesting = maxNesting;
  }

  /** Rewrites a text that must be exactly one function. */
  String entire() {
    return entire("");
  }

  private String entire(String outer) {
    String function = value(outer, 0);
    if (!text.atEnd()) {
      throw text.syntaxError("expected the end of the function");
    }
    return function;
  }

  /** Parses a sort order such as {@code price desc, geodist(spot,48,16) asc}. */
  public List<SortKey> sortKeys() {
    List<SortKey> keys = new ArrayList<>();
    do {
      keys.add(sortKey());
      text.skipWhitespace();
    } while (text.accept(",") && !text.restIsBlank());
    if (!text.restIsBlank()) {
      throw text.syntaxError("expected ',' before the next field to sort by");
    }
    return keys;
  }

  /** How a function or a sort names a Solr field. */
  static String fieldValue(String solrName) {
    return FieldNames.isPlain(solrName) ? solrName : "field(" + string(solrName) + ")";
  }

  private SortKey sortKey() {
    text.skipWhitespace();
    if (queries.userParameters().isPresent() && text.peek() == '$') {
      String key = plain();
      return within(key + (isDescending() ? " desc" : " asc"), 0).lastSortKey();
    } else if (queries.userParameters().isPresent() && text.startsWith(LocalParameters.START)) {
      return new SortKey("query(" + value("", 0) + ")", isDescending());
    }
    String name = plain();
    if (name.isEmpty()) {
      throw text.syntaxError("expected a field or a function to sort by");
    }
    if (queries.uniqueKey(name).isPresent()) {
      // The caller knows the columns that it stands for.
      return new SortKey(name, isDescending());
    } else if (text.peek() != '(') {
      return SortKey.named(name, isDescending(), fields);
    }
    if (name.equals("field")) {
      return fieldSortKey();
    }
    if (name.equals("ord") || name.equals("rord")) {
      IndexField field = fields.declared(plainArguments(name, 1).get(0));
      return SortKey.byField(field, isDescending() == name.equals("ord"));
    }
    String function = call(name, "", 0);
    if (function.equals("geodist()") && !queries.addSpatialDefaults()) {
      throw text.syntaxError("give geodist its field and its point, as in geodist(spot,48.2,16.4)");
    }
    return new SortKey(function, isDescending());
  }

  private SortKey lastSortKey() {
    SortKey key = sortKey();
    if (!text.restIsBlank()) {
      throw text.syntaxError("expected one field or function to sort by");
    }
    return key;
  }

  /** A rewriter for the text of a reference, which has the rest of the allowed depth. */
  private FunctionRewriter within(String referred, int depth) {
    if (depth >= maxNesting) {
      throw text.syntaxError("a parameter refers to itself, or is nested too deeply");
    }
    return new FunctionRewriter(referred, fields, queries, maxNesting - depth - 1);
  }

  /** {@code field(name)}, or {@code field(name,max)} for one of several values. */
  private SortKey fieldSortKey() {
    text.expect("(");
    IndexField field = fields.declared(plain());
    String choice = text.accept(",") ? plain() : "";
    text.expect(")");
    if (choice.isEmpty() || !field.multiValued()) {
      return SortKey.byField(field, isDescending());
    }
    if (!Set.of("min", "max").contains(choice) || !field.kind().isNumeric()) {
      throw text.syntaxError(
          "several values sort by field(name,min) or field(name,max), if they are numbers");
    }
    // Without def(), this function gives sort values that Solr cannot pass between shards.
    return new SortKey(
        "def(field(%s,%s),0)".formatted(string(field.solrName()), choice), isDescending());
  }

  private boolean isDescending() {
    text.skipWhitespace();
    String direction = word();
    if (!direction.equalsIgnoreCase("asc") && !direction.equalsIgnoreCase("desc")) {
      throw text.syntaxError("a sort needs asc or desc after each field");
    }
    return direction.equalsIgnoreCase("desc");
  }

  /** An argument of the function {@code outer}, whose name is empty at the top. */
  private String value(String outer, int depth) {
    text.skipWhitespace();
    String value;
    if (text.atQuote()) {
      value = string(text.parameterString());
    } else if (text.startsWith(LocalParameters.START)) {
      int start = text.position();
      LocalParameters.read(text);
      value = queries.reference(text.since(start), depth);
    } else if (text.peek() == '$' && queries.userParameters().isPresent()) {
      String referred = plain();
      value =
          referred.startsWith(LocalParameters.START)
              ? queries.function(referred, depth)
              : within(referred, depth).entire(outer);
    } else {
      String word = word();
      text.skipWhitespace();
      value = text.peek() == '(' ? call(word, outer, depth + 1) : atom(word, outer);
    }
    text.skipWhitespace();
    return value;
  }

  private String atom(String word, String outer) {
    if (word.isEmpty()) {
      throw text.syntaxError("expected a number, a field or a function");
    }
    if (word.startsWith("$")) {
      // Only $q is allowed: users know its name, and it has been checked already.
      if (!word.equals("$q")) {
        throw LocalParameters.referenceRefused(word.substring(1));
      }
      return queries.mainReference();
    }
    if (NUMBER.matcher(word).matches() || word.equals("true") || word.equals("false")) {
      return word;
    }
    return fieldValue(arguments.value(word, outer));
  }

  private String call(String function, String outer, int depth) {
    if (depth > maxNesting) {
      throw text.syntaxError("it is nested more than " + maxNesting + " levels deep");
    }
    if (Stream.of(VALUE_FUNCTIONS, FIELD_FUNCTIONS, TERM_FUNCTIONS, OTHER_FUNCTIONS)
        .noneMatch(known -> known.contains(function))) {
      throw text.syntaxError(
          "the function " + InvalidSearchException.quote(function) + " is not allowed");
    }
    if (function.equals("ord") || function.equals("rord")) {
      return arguments.ordinal(plainArguments(function, 1).get(0), function);
    } else if (TERM_FUNCTIONS.contains(function)) {
      List<String> given = plainArguments(function, 2);
      return arguments.term(given.get(0), given.get(1)).stream()
          .map(FunctionRewriter::string)
          .collect(Collectors.joining(",", function + "(", ")"));
    }
    text.expect("(");
    text.skipWhitespace();
    StringJoiner call = new StringJoiner(",", function + "(", ")");
    int position = 0;
    for (; !text.accept(")"); position++) {
      if (position > 0 && !text.accept(",")) {
        throw text.syntaxError("expected ',' or ')'");
      }
      call.add(argument(function, outer, position, depth));
    }
    if (function.equals("geodist") && position < GEODIST_ARGUMENTS) {
      queries.addSpatialDefaults();
    }
    return call.toString();
  }

  private String argument(String function, String outer, int position, int depth) {
    text.skipWhitespace();
    boolean isQuery = position == 0 && (function.equals("query") || function.equals("boost"));
    if (isQuery && text.peek() == '$' && queries.userParameters().isPresent()) {
      return queries.reference(plain(), depth);
    }
    if (VALUE_FUNCTIONS.contains(function) && !(function.equals("strdist") && position == 2)) {
      return value(function, depth);
    }
    String plain = plain();
    if (function.equals("strdist") && !Set.of("jw", "edit", "ngram").contains(plain)) {
      // Solr would load any other name as a class.
      throw text.syntaxError("strdist measures by jw, edit or ngram");
    } else if (function.equals("ms")) {
      String instant = QueryLiterals.instantOfDay(plain);
      return string(DATE.matcher(instant).matches() ? instant : arguments.value(plain, function));
    } else if (position > 0 || function.equals("literal")) {
      return string(plain);
    }
    return string(
        function.equals("field")
            ? arguments.value(plain, outer)
            : fields.declared(plain).solrName());
  }

  private List<String> plainArguments(String function, int count) {
    text.expect("(");
    List<String> given = new ArrayList<>();
    do {
      given.add(plain());
    } while (text.accept(","));
    if (given.size() != count) {
      throw text.syntaxError(function + " takes a field" + (count > 1 ? " and a term" : ""));
    }
    text.expect(")");
    return given;
  }

  /** Reads a word, a quoted string or a reference, and skips the whitespace around it. */
  private String plain() {
    text.skipWhitespace();
    boolean isReference = queries.userParameters().isPresent() && text.accept("$");
    String plain = text.atQuote() ? text.parameterString() : word();
    text.skipWhitespace();
    return isReference ? queries.userParameters().referredTo(plain).get(0) : plain;
  }

  private String word() {
    return text.takeWhile(next -> "(),".indexOf(next) < 0 && !Character.isWhitespace(next));
  }

  /**
   * Quotes a string, with whitespace and carets as Unicode escapes. Solr splits lists of functions
   * at those characters, even inside quotes.
   */
  private static String string(String value) {
    StringBuilder quoted = new StringBuilder();
    LuceneSyntax.quote(value)
        .chars()
        .forEach(
            next -> {
              if (next == '^' || Character.isWhitespace(next)) {
                quoted.append('\\').append('u').append(HexFormat.of().toHexDigits((char) next));
              } else {
                quoted.append((char) next);
              }
            });
    return quoted.toString();
  }

  private static Set<String> words(String list) {
    return Set.of(list.split(" "));
  }
}
