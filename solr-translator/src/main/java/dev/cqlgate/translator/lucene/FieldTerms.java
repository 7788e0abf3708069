package dev.cqlgate.translator.lucene;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.pattern.CaseVariants;
import dev.cqlgate.translator.pattern.FieldRegex;
import dev.cqlgate.translator.pattern.LuceneRegexes;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.pattern.WordQueries;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes what a clause matches in one field, in Lucene's syntax. Every query parser goes through
 * it.
 */
final class FieldTerms {
  private static final Set<FieldKind> IN_HEX =
      Set.of(FieldKind.UUID, FieldKind.INET, FieldKind.BLOB);

  private final Fields fields;
  private final PatternBudget budget = new PatternBudget();

  FieldTerms(Fields fields) {
    this.fields = fields;
  }

  PatternBudget budget() {
    return budget;
  }

  /** One clause of Solr's, which means the same under either default operator. */
  String write(IndexField field, Clause.Body body, String slop) {
    if (body instanceof Clause.Glob glob) {
      return wildcard(field, glob.pattern());
    } else if (body instanceof Clause.Regex regex) {
      return regex(field, regex.pattern());
    } else if (body instanceof Clause.Range range) {
      return range(field, range);
    } else if (body instanceof Clause.Words run) {
      return run.words().stream()
          .map(FieldTerms::word)
          .collect(Collectors.joining(" ", prefix(field) + "(", ")"));
    }
    Clause.Text text = (Clause.Text) body;
    return text.quoted() || slop.isEmpty()
        ? text(field, text, slop)
        : fuzzy(field, text.text(), slop);
  }

  /**
   * The same, unless the field cannot hold such a value. For a term that is tried in several
   * fields.
   */
  Optional<String> writeIfValid(IndexField field, Clause.Body body, String slop) {
    List<String> values = new ArrayList<>();
    if (body instanceof Clause.Range range) {
      Stream.of(range.low(), range.high()).filter(Objects::nonNull).forEach(values::add);
    } else if (body instanceof Clause.Text text) {
      values.add(text.text());
    }
    boolean partial =
        body instanceof Clause.Glob
            || (body instanceof Clause.Text text && !text.quoted() && !slop.isEmpty());
    boolean ofText =
        field.analysis().isPresent()
            || field.kind() == FieldKind.STRING
            || IN_HEX.contains(field.kind());
    try {
      values.replaceAll(spelling(field, body));
    } catch (InvalidSearchException unfit) {
      return Optional.empty();
    }
    return partial && !ofText ? Optional.empty() : Optional.of(write(field, body, slop));
  }

  /** The same without a field, and so as it was typed. */
  String bare(Clause.Body body, String slop) {
    if (body instanceof Clause.Glob glob) {
      budget.addWildcard(glob.pattern());
      return glob.pattern().escaped();
    } else if (body instanceof Clause.Range range) {
      return Lucene.range("", range.low(), range.withLow(), range.high(), range.withHigh())
          .substring(1);
    }
    Clause.Text text = (Clause.Text) body;
    if (text.quoted() || slop.isEmpty()) {
      return (text.quoted() ? Lucene.quote(text.text()) : word(text.text())) + slop;
    }
    budget.addFuzzy(text.text());
    return Lucene.escape(text.text()) + (isEditCount(slop) ? "~" + edits(slop) : slop);
  }

  /** A regular expression with its slashes, for one term of the field. */
  String regexOfOneTerm(IndexField field, String pattern) {
    return new FieldRegex(LuceneRegexes.parse(pattern), field.luceneAnalysis(), budget).asLucene();
  }

  /** Edismax takes these for operators in any letter case. */
  private static String word(String text) {
    String escaped = Lucene.escape(text);
    return escaped.equalsIgnoreCase("and") || escaped.equalsIgnoreCase("or")
        ? "\\" + escaped
        : escaped;
  }

  private String text(IndexField field, Clause.Text text, String slop) {
    String name =
        Literals.isWrittenOutNumber(field) ? Fields.ordered(field).name() : field.solrName();
    List<String> variants =
        field.kind() == FieldKind.LOWER_CASE_STRING
            ? CaseVariants.of(text.text())
            : List.of(text.text());
    List<String> values = variants.stream().map(spelling(field, text)).toList();
    // Solr lower-cases a term by itself.
    if (field.kind() == FieldKind.LOWER_CASE_STRING
        && values.equals(List.of(CaseVariants.lowerCase(text.text())))) {
      values = List.of(text.text());
    }
    return Lucene.anyOf(
        values.stream()
            .map(
                value ->
                    Lucene.escape(name)
                        + ":"
                        + (text.quoted() ? Lucene.quote(value) : word(value))
                        + slop)
            .toList());
  }

  private String fuzzy(IndexField field, String typed, String slop) {
    if (field.kind() == FieldKind.WORDS && isEditCount(slop)) {
      return words(field).fuzzy(typed, edits(slop));
    }
    budget.addFuzzy(typed);
    String value =
        field.luceneAnalysis().isPresent()
            ? words(field).spelled(typed)
            : Literals.term(field, typed);
    return prefix(field) + Lucene.escape(value) + (isEditCount(slop) ? "~" + edits(slop) : slop);
  }

  private String wildcard(IndexField field, Wildcard pattern) {
    if (pattern.matchesAll()) {
      return Lucene.exists(field.solrName());
    } else if (field.kind() == FieldKind.WORDS) {
      return words(field).wildcard(pattern);
    }
    budget.addWildcard(pattern);
    List<Wildcard> variants =
        field.kind() == FieldKind.LOWER_CASE_STRING
            ? CaseVariants.of(pattern)
            : List.of(
                IN_HEX.contains(field.kind()) ? pattern.map(Literals::hexInLowerCase) : pattern);
    return Lucene.anyOf(
        variants.stream().map(variant -> prefix(field) + variant.escaped()).toList());
  }

  private String regex(IndexField field, String pattern) {
    return field.kind() == FieldKind.WORDS
        ? words(field).regex(LuceneRegexes.parse(pattern))
        : prefix(field) + regexOfOneTerm(field, pattern);
  }

  private String range(IndexField field, Clause.Range range) {
    UnaryOperator<String> term = spelling(field, range);
    String low = range.low() == null ? null : term.apply(range.low());
    String high = range.high() == null ? null : term.apply(range.high());
    return Lucene.range(
        isInOrder(field, range) ? Fields.ordered(field).name() : field.solrName(),
        low,
        range.withLow(),
        high,
        range.withHigh());
  }

  private UnaryOperator<String> spelling(IndexField field, Clause.Body body) {
    if (isInOrder(field, body)) {
      return typed -> Literals.inOrder(field, fields, typed);
    }
    return field.kind() == FieldKind.WORDS && body instanceof Clause.Range
        ? words(field)::spelled
        : typed -> Literals.term(field, typed);
  }

  private boolean isInOrder(IndexField field, Clause.Body body) {
    return Literals.isWrittenOutNumber(field)
        || (field.kind() == FieldKind.UUID
            && body instanceof Clause.Range
            && fields.valueType(field).equals(DataTypes.TIMEUUID));
  }

  private WordQueries words(IndexField field) {
    return new WordQueries(field.solrName(), field.luceneAnalysis().orElseThrow(), budget);
  }

  private static String prefix(IndexField field) {
    return Lucene.escape(field.solrName()) + ":";
  }

  /** The other form is Lucene's old similarity, such as ~0.7. */
  private static boolean isEditCount(String slop) {
    return slop.matches("~\\d{0,9}");
  }

  private static int edits(String slop) {
    return slop.length() == 1
        ? WordQueries.MOST_EDITS
        : Math.min(WordQueries.MOST_EDITS, Integer.parseInt(slop.substring(1)));
  }
}
