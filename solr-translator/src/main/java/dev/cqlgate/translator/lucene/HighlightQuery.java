package dev.cqlgate.translator.lucene;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.QueryScanner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.RegexpQuery;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TermRangeQuery;
import org.apache.lucene.search.WildcardQuery;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.QueryBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Reads a query that was rewritten for Solr, and gives the terms, phrases and patterns that a hit
 * can match, for highlighting in the gateway. Their fields have the user's names. An instance reads
 * one query.
 */
public final class HighlightQuery {
  /** The rewritten query has been checked, and is a few levels deeper than the user's. */
  private static final int MAX_NESTING = Integer.MAX_VALUE;

  private final SolrParameters request;
  private final Map<String, IndexField> bySolrName = new HashMap<>();
  private final List<String> defaultField;
  private final boolean requiresAll;
  private final List<Supplier<@Nullable Query>> leaves = new ArrayList<>();
  private final Set<String> queriedFields = new HashSet<>();
  private boolean hasRequiredClauses;

  /** Takes the request that the query refers to, and the resolver that it was rewritten with. */
  public HighlightQuery(SolrParameters request, FieldResolver fields, Optional<IndexField> df) {
    this.request = request;
    this.requiresAll = fields.defaultOperator().equals("AND");
    this.defaultField = df.map(IndexField::solrName).stream().toList();
    df.ifPresent(field -> bySolrName.put(field.solrName(), field));
    fields.usedSince(0).forEach(field -> bySolrName.put(field.solrName(), field));
  }

  /** The fields that Solr highlights if none is named: those of qf, or else the default field. */
  public List<IndexField> defaultFields(String query) {
    QueryScanner text = new QueryScanner(query);
    LocalParameters local = LocalParameters.read(text);
    if (List.of("boost", "query").contains(type(local))) {
      return defaultFields(body(local, text));
    }
    return fieldsOf(local).stream().map(bySolrName::get).filter(Objects::nonNull).toList();
  }

  /** The parts of a query that are not negated. Functions and shapes have none. */
  public List<Query> leaves(String query) {
    read(query);
    return leaves.stream().flatMap(leaf -> Stream.ofNullable(leaf.get())).distinct().toList();
  }

  /** Whether a hit may have to match in several fields, so that no field matches by itself. */
  public boolean spansFields(String query) {
    read(query);
    return hasRequiredClauses && queriedFields.size() > 1;
  }

  private void read(String query) {
    QueryScanner text = new QueryScanner(query);
    LocalParameters local = LocalParameters.read(text);
    String body = body(local, text);
    List<String> named = values(local, "f");
    switch (type(local)) {
      case "lucene", "maxscore", "dismax", "edismax" -> add(parse(body), local);
      case "boost", "query", "parent" -> read(body);
      case "bool" -> {
        hasRequiredClauses |= local.has("must") || local.has("filter");
        Stream.of("must", "should", "filter")
            .flatMap(name -> values(local, name).stream())
            .forEach(this::read);
      }
      case "field" -> add(named, field -> text(field, new Clause.Text(body, true), ""));
      case "term", "raw" -> add(named, field -> new TermQuery(new Term(field.name(), body)));
      case "terms" -> add(named, field -> terms(field, body, values(local, "separator")));
      default -> {}
    }
  }

  private static List<Clause> parse(String text) {
    try {
      return LuceneParser.parse(text, 0, MAX_NESTING, false);
    } catch (InvalidSearchException plainWords) {
      // Dismax takes any text.
      return List.of(new Clause("", "", null, false, new Clause.Text(text, false), "", ""));
    }
  }

  private void add(List<Clause> clauses, LocalParameters local) {
    List<String> operator = values(local, "q.op");
    boolean allRequired =
        local.has("mm") || (operator.isEmpty() ? requiresAll : operator.contains("AND"));
    List<String> defaults = fieldsOf(local);
    for (Clause clause : clauses) {
      if (clause.negative()) {
        continue;
      }
      hasRequiredClauses |=
          clauses.size() > 1
              && (allRequired
                  || clause.modifier().equals("+")
                  || clause.conjunction().equals("AND"));

      if (clause.body() instanceof Clause.Group group) {
        add(group.clauses(), local);
      } else if (clause.body() instanceof Clause.Embedded embedded) {
        read(embedded.query());
      } else if ("_query_".equals(clause.field()) && clause.body() instanceof Clause.Text text) {
        read(text.text());
      } else {
        add(clause.field() == null ? defaults : List.of(clause.field()), f -> leaf(f, clause));
      }
    }
  }

  private void add(List<String> solrFields, Function<IndexField, @Nullable Query> leaf) {
    for (String name : solrFields) {
      queriedFields.add(name);
      IndexField field = bySolrName.get(name);
      if (field != null && holdsText(field)) {
        leaves.add(() -> leaf.apply(field));
      }
    }
  }

  /** Whether a field is one of Solr's text or string fields, which alone it highlights. */
  public static boolean holdsText(IndexField field) {
    return switch (field.kind()) {
      case WORDS, STRING, LOWER_CASE_STRING, UUID -> true;
      default -> false;
    };
  }

  private static @Nullable Query leaf(IndexField field, Clause clause) {
    UnaryOperator<String> normal =
        part -> field.luceneAnalysis().map(own -> own.normalize(part)).orElse(part);
    if (clause.body() instanceof Clause.Text text) {
      return text.quoted() || clause.slop().isEmpty()
          ? text(field, text, clause.slop())
          : new FuzzyQuery(
              new Term(field.name(), normal.apply(text.text())),
              clause.slop().matches("~[01]") ? number(clause.slop()) : 2);
    } else if (clause.body() instanceof Clause.Glob glob && !glob.pattern().matchesAll()) {
      return new WildcardQuery(new Term(field.name(), glob.pattern().map(normal).escaped()));
    } else if (clause.body() instanceof Clause.Regex regex) {
      return new RegexpQuery(new Term(field.name(), regex.pattern()));
    } else if (clause.body() instanceof Clause.Range range
        && (range.low() != null || range.high() != null)) {
      return TermRangeQuery.newStringRange(
          field.name(), range.low(), range.high(), range.withLow(), range.withHigh());
    }
    return null;
  }

  private static @Nullable Query text(IndexField field, Clause.Text text, String slop) {
    Optional<TextAnalysis> analysis = field.luceneAnalysis();
    Optional<Analyzer> analyzer = analysis.flatMap(TextAnalysis::queryAnalyzer);
    if (analyzer.isEmpty()) {
      String term = analysis.map(own -> own.normalize(text.text())).orElse(text.text());
      return new TermQuery(new Term(field.name(), term));
    }
    QueryBuilder builder = new QueryBuilder(analyzer.get());
    return text.quoted()
        ? builder.createPhraseQuery(field.name(), text.text(), number(slop))
        : builder.createBooleanQuery(field.name(), text.text(), BooleanClause.Occur.SHOULD);
  }

  private static int number(String slop) {
    return slop.matches("~\\d{1,9}") ? Integer.parseInt(slop.substring(1)) : 0;
  }

  private static Query terms(IndexField field, String list, List<String> separators) {
    String separator = separators.isEmpty() ? "," : separators.get(0);
    return new TermInSetQuery(
        field.name(),
        Stream.of(list.split(Pattern.quote(separator), -1)).map(BytesRef::new).toList());
  }

  private List<String> fieldsOf(LocalParameters local) {
    List<String> queried =
        values(local, "qf").stream()
            .flatMap(list -> ParserCall.Boosted.listOf(list).stream())
            .map(ParserCall.Boosted::name)
            .toList();
    List<String> named = queried.isEmpty() ? values(local, "df") : queried;
    return named.isEmpty() ? defaultField : named;
  }

  private static String type(LocalParameters local) {
    return local.first(LocalParameters.TYPE).orElse("lucene");
  }

  private String body(LocalParameters local, QueryScanner text) {
    return values(local, LocalParameters.VALUE).stream().findFirst().orElse(text.rest());
  }

  private List<String> values(LocalParameters local, String name) {
    return local.parameters().stream()
        .filter(parameter -> parameter.name().equals(name))
        .flatMap(
            parameter ->
                parameter.reference()
                    ? request.get(parameter.value()).stream()
                    : Stream.of(parameter.value()))
        .toList();
  }
}
