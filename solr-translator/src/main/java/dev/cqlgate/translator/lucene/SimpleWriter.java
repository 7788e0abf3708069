package dev.cqlgate.translator.lucene;

import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.lucene.ParserCall.QueryField;
import dev.cqlgate.translator.pattern.Wildcard;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.NestingLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.index.Term;
import org.apache.lucene.queryparser.simple.SimpleQueryParser;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.jspecify.annotations.Nullable;

/** Writes the text of {@code {!simple}} in the standard syntax. Lucene's own parser reads it. */
final class SimpleWriter extends SimpleQueryParser {
  private static final Map<String, Integer> OPERATORS =
      Map.of(
          "AND",
          AND_OPERATOR,
          "NOT",
          NOT_OPERATOR,
          "OR",
          OR_OPERATOR,
          "PREFIX",
          PREFIX_OPERATOR,
          "PHRASE",
          PHRASE_OPERATOR,
          "PRECEDENCE",
          PRECEDENCE_OPERATORS,
          "ESCAPE",
          ESCAPE_OPERATOR,
          "WHITESPACE",
          WHITESPACE_OPERATOR,
          "FUZZY",
          FUZZY_OPERATOR,
          "NEAR",
          NEAR_OPERATOR);

  /** The superclass requires an analyzer, but every method that uses it is overridden. */
  private static final Analyzer UNUSED = new KeywordAnalyzer();

  private final FieldTerms terms;
  private final int maxNesting;
  private final ParserCall call;
  private final List<QueryField> queryFields;
  private int termCount;

  SimpleWriter(FieldResolver fields, FieldTerms terms, ParserCall call, int maxNesting) {
    super(UNUSED, Map.of(), call.local().first("q.operators").map(SimpleWriter::flags).orElse(-1));
    this.terms = terms;
    this.maxNesting = maxNesting;
    this.call = call;
    this.queryFields = call.queryFields(fields);
    setDefaultOperator(
        call.requiresAllTerms(fields) ? BooleanClause.Occur.MUST : BooleanClause.Occur.SHOULD);
  }

  String write() {
    NestingLimit.check(
        (flags & ESCAPE_OPERATOR) == 0 ? call.body().replace("\\", "") : call.body(), maxNesting);
    try {
      return written(parse(call.body()), 0);
    } catch (IndexSearcher.TooManyClauses e) {
      throw new InvalidSearchException(
          "The query has too many boolean clauses: it can have " + e.getMaxClauseCount());
    }
  }

  @Override
  protected @Nullable Query newDefaultQuery(String text) {
    return isStopWord(text) ? null : inEachField(new Clause.Text(text, false), "");
  }

  @Override
  protected @Nullable Query newPhraseQuery(String text, int slop) {
    return isStopWord(text)
        ? null
        : inEachField(new Clause.Text(text, true), slop > 0 ? "~" + slop : "");
  }

  @Override
  protected Query newFuzzyQuery(String text, int edits) {
    return inEachField(new Clause.Text(text, false), "~" + edits);
  }

  @Override
  protected Query newPrefixQuery(String text) {
    return inEachField(new Clause.Glob(Wildcard.prefix(text)), "");
  }

  private boolean isStopWord(String text) {
    return queryFields.stream()
        .allMatch(
            each ->
                each.field().luceneAnalysis().filter(own -> own.words(text).isEmpty()).isPresent());
  }

  /**
   * Writes a clause for all query fields, and wraps its text in a TermQuery to pass it through
   * Lucene's tree.
   */
  private Query inEachField(Clause.Body body, String slop) {
    // The parser's tree can be as deep as it has terms, and Lucene recurses to hash it.
    if (++termCount > IndexSearcher.getMaxClauseCount()) {
      throw new IndexSearcher.TooManyClauses();
    }
    List<String> forms = new ArrayList<>();
    for (QueryField each : queryFields) {
      terms
          .writeIfValid(each.field(), body, slop)
          .ifPresent(query -> forms.add(query + each.boost()));
    }
    return new TermQuery(new Term("", LuceneSyntax.anyOf(forms)));
  }

  /**
   * Converts Lucene's tree back to text. The depth is checked, because each change of operator
   * nests the preceding clauses one level deeper.
   */
  private String written(Query query, int depth) {
    if (depth > maxNesting) {
      throw NestingLimit.tooDeep(call.body(), maxNesting);
    } else if (query instanceof TermQuery term) {
      return term.getTerm().text();
    }
    if (!(query instanceof BooleanQuery group)) {
      return query instanceof MatchAllDocsQuery ? LuceneSyntax.ALL_ROWS : LuceneSyntax.NO_ROWS;
    }
    BooleanClause first = group.clauses().get(0);
    if (first.isProhibited()) {
      return LuceneSyntax.except(LuceneSyntax.ALL_ROWS, written(first.getQuery(), depth + 1));
    }
    List<String> parts =
        group.clauses().stream().map(clause -> written(clause.getQuery(), depth + 1)).toList();
    return first.isRequired() ? LuceneSyntax.allOf(parts) : LuceneSyntax.anyOf(parts);
  }

  private static int flags(String names) {
    int flags = 0;
    for (String name : names.split(",", -1)) {
      Integer flag =
          name.isBlank()
              ? Integer.valueOf(0)
              : OPERATORS.get(name.strip().toUpperCase(Locale.ROOT));
      if (flag == null) {
        throw new InvalidSearchException(
            "{!simple} has no operator %s. It has: %s"
                .formatted(
                    InvalidSearchException.quote(name),
                    String.join(", ", new TreeSet<>(OPERATORS.keySet()))));
      }
      flags |= flag;
    }
    return flags;
  }
}
