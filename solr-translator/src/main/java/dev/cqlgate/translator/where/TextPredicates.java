package dev.cqlgate.translator.where;

import dev.cqlgate.cql.Relation;
import dev.cqlgate.cql.SearchPredicate;
import dev.cqlgate.cql.Term;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.pattern.JavaRegexParser;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.pattern.WordQueries;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.where.Operands.Evaluator;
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

  /** Whether the predicate matches words, and so counts toward scores and highlights. */
  static boolean matchesWords(SearchPredicate predicate) {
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

  /** The query of a predicate that matches words, for a parser whose default operator is AND. */
  Evaluator<String> wordQuery() {
    String name = FieldResolver.require(field, FieldRole.WORDS, relation.predicate().cql()).name();
    Supplier<WordQueries> words =
        () -> new WordQueries(name, field.analysis().orElseThrow(), new PatternBudget());
    return switch (relation.predicate()) {
      case TEXT_CONTAINS -> text(1).map(value -> words.get().allWords(value));
      case TEXT_CONTAINS_PREFIX -> text(1).map(value -> prefixes(words.get(), value));
      case TEXT_CONTAINS_REGEX ->
          text(1).map(value -> words.get().regex(JavaRegexParser.parse(value)));
      case TEXT_CONTAINS_FUZZY -> withDistance((value, edits) -> fuzzy(words.get(), value, edits));
      case TEXT_CONTAINS_PHRASE ->
          withDistance(
              (value, slop) ->
                  LuceneSyntax.escape(name)
                      + ":"
                      + LuceneSyntax.quote(value)
                      + (slop > 0 ? "~" + slop : ""));
      case TEXT_PREFIX, TEXT_REGEX, GEO_WITHIN ->
          throw new IllegalArgumentException("Not a predicate on words");
    };
  }

  /** The condition of textPrefix or textRegex. */
  Evaluator<Condition> onWholeValue(FieldResolver fields) {
    WholeValuePatterns texts =
        new WholeValuePatterns(
            field, relation.predicate().cql(), form -> IndexedValues.of(field, form, fields));
    return text(1)
        .map(relation.predicate() == SearchPredicate.TEXT_PREFIX ? texts::prefix : texts::regex);
  }

  /** Reads a text and an optional distance. The function gets -1 if there is no distance. */
  private Evaluator<String> withDistance(BiFunction<String, Integer, String> query) {
    Evaluator<String> value = text(2);
    List<Term> arguments = relation.arguments();
    Evaluator<Integer> distance =
        arguments.size() == 1
            ? cells -> -1
            : operands
                .integer(arguments.get(1), "distance(" + relation.column() + ")")
                .map(TextPredicates::notNegative);
    return cells -> query.apply(value.evaluate(cells), distance.evaluate(cells));
  }

  private static String prefixes(WordQueries words, String value) {
    return words.eachWord(value, words::prefix);
  }

  private static String fuzzy(WordQueries words, String value, int edits) {
    if (edits > WordQueries.MAX_EDITS) {
      throw new InvalidSearchException(
          "textContainsFuzzy allows an edit distance of 0, 1 or 2, not " + edits);
    }
    return words.eachWord(
        value, word -> words.fuzzy(word, edits >= 0 ? edits : WordQueries.defaultEdits(word)));
  }

  private static int notNegative(int distance) {
    if (distance < 0) {
      throw new InvalidSearchException("A distance cannot be negative, as " + distance + " is");
    }
    return distance;
  }

  private Evaluator<String> text(int maxArguments) {
    List<Term> arguments = relation.arguments();
    if (arguments.isEmpty() || arguments.size() > maxArguments) {
      throw new InvalidSearchException(
          "%s takes a column and a text%s"
              .formatted(
                  relation.predicate().cql(), maxArguments > 1 ? ", and may take a distance" : ""));
    }
    return operands.text(arguments.get(0), relation.column());
  }
}
