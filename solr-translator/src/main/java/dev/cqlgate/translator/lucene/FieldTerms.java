package dev.cqlgate.translator.lucene;

import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.pattern.CaseVariants;
import dev.cqlgate.translator.pattern.FieldRegex;
import dev.cqlgate.translator.pattern.LuceneRegexParser;
import dev.cqlgate.translator.pattern.PatternBudget;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.pattern.WordQueries;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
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
  private static final Set<FieldKind> HEX_KINDS =
      Set.of(FieldKind.UUID, FieldKind.INET, FieldKind.BLOB);

  /** Terms times fields can fill the heap, long before Solr gets to count the clauses. */
  private static final int MAX_TRIED_CHARS = 4 << 20;

  private static final int CHARS_PER_TRY = 30;

  private final FieldResolver fields;
  private final PatternBudget budget;
  private long triedChars;

  FieldTerms(FieldResolver fields, PatternBudget budget) {
    this.fields = fields;
    this.budget = budget;
  }

  /** Writes one clause, which means the same under either default operator. */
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
   * Like {@link #write}, but empty if the value is invalid for the field. For a term that is tried
   * in several fields.
   */
  Optional<String> writeIfValid(IndexField field, Clause.Body body, String slop) {
    List<String> values = new ArrayList<>();
    if (body instanceof Clause.Range range) {
      Stream.of(range.low(), range.high()).filter(Objects::nonNull).forEach(values::add);
    } else if (body instanceof Clause.Text text) {
      values.add(text.text());
    }
    triedChars +=
        CHARS_PER_TRY
            + field.solrName().length()
            + slop.length()
            + values.stream().mapToLong(String::length).sum();
    if (triedChars > MAX_TRIED_CHARS) {
      throw new InvalidSearchException(
          "The search tries too many words in too many fields. Shorten its text, or its list of fields (qf)");
    }
    boolean partial =
        body instanceof Clause.Glob
            || (body instanceof Clause.Text text && !text.quoted() && !slop.isEmpty());
    boolean ofText =
        field.analysis().isPresent()
            || field.kind() == FieldKind.STRING
            || HEX_KINDS.contains(field.kind());
    try {
      values.replaceAll(normalizer(field, body));
    } catch (InvalidSearchException unfit) {
      return Optional.empty();
    }
    return partial && !ofText ? Optional.empty() : Optional.of(write(field, body, slop));
  }

  /** Writes a clause without a field. Its value is not normalized. */
  String bare(Clause.Body body, String slop) {
    if (body instanceof Clause.Glob glob) {
      budget.addWildcard(glob.pattern());
      return glob.pattern().escaped();
    } else if (body instanceof Clause.Range range) {
      return LuceneSyntax.range("", range.low(), range.withLow(), range.high(), range.withHigh())
          .substring(1);
    }
    Clause.Text text = (Clause.Text) body;
    if (text.quoted() || slop.isEmpty()) {
      return (text.quoted() ? LuceneSyntax.quote(text.text()) : word(text.text())) + slop;
    }
    budget.addFuzzy(text.text());
    return LuceneSyntax.escape(text.text()) + (isEditCount(slop) ? "~" + edits(slop) : slop);
  }

  /** A regular expression with its slashes, for one term of the field. */
  String regexOfOneTerm(IndexField field, String pattern) {
    return new FieldRegex(LuceneRegexParser.parse(pattern), field.luceneAnalysis(), budget)
        .asLucene();
  }

  /**
   * Escapes a word, including "and" and "or", which edismax treats as operators in any letter case.
   */
  private static String word(String text) {
    String escaped = LuceneSyntax.escape(text);
    return escaped.equalsIgnoreCase("and") || escaped.equalsIgnoreCase("or")
        ? "\\" + escaped
        : escaped;
  }

  private String text(IndexField field, Clause.Text text, String slop) {
    String name =
        QueryLiterals.isNumberAsText(field)
            ? FieldResolver.ordered(field).name()
            : field.solrName();
    List<String> variants =
        field.kind() == FieldKind.LOWER_CASE_STRING
            ? CaseVariants.of(text.text())
            : List.of(text.text());
    List<String> values = variants.stream().map(normalizer(field, text)).toList();
    // Solr lower-cases a term by itself.
    if (field.kind() == FieldKind.LOWER_CASE_STRING
        && values.equals(List.of(CaseVariants.lowerCase(text.text())))) {
      values = List.of(text.text());
    }
    return LuceneSyntax.anyOf(
        values.stream()
            .map(
                value ->
                    LuceneSyntax.escape(name)
                        + ":"
                        + (text.quoted() ? LuceneSyntax.quote(value) : word(value))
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
            ? words(field).queryForm(typed)
            : QueryLiterals.term(field, typed);
    return prefix(field)
        + LuceneSyntax.escape(value)
        + (isEditCount(slop) ? "~" + edits(slop) : slop);
  }

  private String wildcard(IndexField field, Wildcard pattern) {
    if (pattern.matchesAll()) {
      return LuceneSyntax.exists(field.solrName());
    } else if (field.kind() == FieldKind.WORDS) {
      return words(field).wildcard(pattern);
    }
    budget.addWildcard(pattern);
    List<Wildcard> variants =
        field.kind() == FieldKind.LOWER_CASE_STRING
            ? CaseVariants.of(pattern)
            : List.of(
                HEX_KINDS.contains(field.kind())
                    ? pattern.map(QueryLiterals::hexInLowerCase)
                    : pattern);
    return LuceneSyntax.anyOf(
        variants.stream().map(variant -> prefix(field) + variant.escaped()).toList());
  }

  private String regex(IndexField field, String pattern) {
    return field.kind() == FieldKind.WORDS
        ? words(field).regex(LuceneRegexParser.parse(pattern))
        : prefix(field) + regexOfOneTerm(field, pattern);
  }

  private String range(IndexField field, Clause.Range range) {
    UnaryOperator<String> term = normalizer(field, range);
    String low = range.low() == null ? null : term.apply(range.low());
    String high = range.high() == null ? null : term.apply(range.high());
    return LuceneSyntax.range(
        isInOrder(field, range) ? FieldResolver.ordered(field).name() : field.solrName(),
        low,
        range.withLow(),
        high,
        range.withHigh());
  }

  private UnaryOperator<String> normalizer(IndexField field, Clause.Body body) {
    if (isInOrder(field, body)) {
      return typed -> QueryLiterals.inOrder(field, fields, typed);
    }
    return field.kind() == FieldKind.WORDS && body instanceof Clause.Range
        ? words(field)::queryForm
        : typed -> QueryLiterals.term(field, typed);
  }

  private boolean isInOrder(IndexField field, Clause.Body body) {
    return QueryLiterals.isNumberAsText(field)
        || (field.kind() == FieldKind.UUID
            && body instanceof Clause.Range
            && fields.valueType(field).equals(DataTypes.TIMEUUID));
  }

  private WordQueries words(IndexField field) {
    return new WordQueries(field.solrName(), field.luceneAnalysis().orElseThrow(), budget);
  }

  private static String prefix(IndexField field) {
    return LuceneSyntax.escape(field.solrName()) + ":";
  }

  /** Whether the suffix is an edit distance, rather than Lucene's old similarity such as ~0.7. */
  private static boolean isEditCount(String slop) {
    return slop.matches("~\\d{0,9}");
  }

  private static int edits(String slop) {
    return slop.length() == 1
        ? WordQueries.MAX_EDITS
        : Math.min(WordQueries.MAX_EDITS, Integer.parseInt(slop.substring(1)));
  }
}
