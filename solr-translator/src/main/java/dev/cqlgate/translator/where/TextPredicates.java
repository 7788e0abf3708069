package dev.cqlgate.translator.where;

import dev.cqlgate.cql.Relation;
import dev.cqlgate.cql.SearchPredicate;
import dev.cqlgate.cql.Term;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.pattern.WordQueries;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.translator.where.Operands.Bound;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** The text predicates of Titan and DSE Graph, as Lucene queries. */
final class TextPredicates {

  private final Relation.Search relation;
  private final IndexField field;
  private final Operands operands;

  TextPredicates(Relation.Search relation, IndexField field, Operands operands) {
    this.relation = relation;
    this.field = field;
    this.operands = operands;
  }

  /** Whether the predicate goes by word, and so counts toward scores and highlights. */
  static boolean goesByWord(SearchPredicate predicate) {
    return switch (predicate) {
      case TEXT_PREFIX, TEXT_REGEX, GEO_WITHIN -> false;
      case TEXT_CONTAINS,
          TEXT_CONTAINS_PREFIX,
          TEXT_CONTAINS_REGEX,
          TEXT_CONTAINS_FUZZY,
          TEXT_CONTAINS_PHRASE ->
          true;
    };
  }

  /** That of a predicate that goes by word, for a parser whose default operator is AND. */
  Bound<String> wordQuery() {
    String name = Fields.require(field, FieldRole.WORDS, relation.predicate().cql()).name();
    Supplier<WordQueries> words =
        () -> new WordQueries(name, field.analysis().orElseThrow(), new PatternBudget());
    return switch (relation.predicate()) {
      case TEXT_CONTAINS -> text(1).map(value -> words.get().allWords(value));
      case TEXT_CONTAINS_PREFIX -> text(1).map(value -> prefixes(words.get(), value));
      case TEXT_CONTAINS_REGEX -> text(1).map(value -> words.get().regex(Regexes.parse(value)));
      case TEXT_CONTAINS_FUZZY -> withDistance((value, edits) -> fuzzy(words.get(), value, edits));
      case TEXT_CONTAINS_PHRASE ->
          withDistance(
              (value, slop) ->
                  Lucene.escape(name) + ":" + Lucene.quote(value) + (slop > 0 ? "~" + slop : ""));
      case TEXT_PREFIX, TEXT_REGEX, GEO_WITHIN ->
          throw new IllegalArgumentException("Not a predicate on words");
    };
  }

  /** That of textPrefix or textRegex. */
  Bound<Condition> onWholeValue(Fields fields) {
    WholeTexts texts =
        new WholeTexts(
            field, relation.predicate().cql(), form -> IndexedValues.of(field, form, fields));
    return text(1)
        .map(relation.predicate() == SearchPredicate.TEXT_PREFIX ? texts::prefix : texts::regex);
  }

  /** The distance is an optional last argument; a negative one stands for its absence. */
  private Bound<String> withDistance(BiFunction<String, Integer, String> query) {
    Bound<String> value = text(2);
    List<Term> arguments = relation.arguments();
    Bound<Integer> distance =
        arguments.size() == 1
            ? cells -> -1
            : operands
                .integer(arguments.get(1), "distance(" + relation.column() + ")")
                .map(TextPredicates::notNegative);
    return cells -> query.apply(value.in(cells), distance.in(cells));
  }

  private static String prefixes(WordQueries words, String value) {
    return words.eachWord(value, words::prefix);
  }

  private static String fuzzy(WordQueries words, String value, int edits) {
    if (edits > WordQueries.MOST_EDITS) {
      throw new InvalidSearchException(
          "textContainsFuzzy allows an edit distance of 0, 1 or 2, not " + edits);
    }
    return words.eachWord(
        value, word -> words.fuzzy(word, edits >= 0 ? edits : WordQueries.usualEdits(word)));
  }

  private static int notNegative(int distance) {
    if (distance < 0) {
      throw new InvalidSearchException("A distance cannot be negative, as " + distance + " is");
    }
    return distance;
  }

  private Bound<String> text(int mostArguments) {
    List<Term> arguments = relation.arguments();
    if (arguments.isEmpty() || arguments.size() > mostArguments) {
      throw new InvalidSearchException(
          "%s takes a column and a text%s"
              .formatted(
                  relation.predicate().cql(),
                  mostArguments > 1 ? ", and may take a distance" : ""));
    }
    return operands.text(arguments.get(0), relation.column());
  }
}
