package dev.cqlgate.solrapi.mlt;

import static java.util.Objects.requireNonNull;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.search.SelectedRow;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.RowTexts;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.terms.RowCounter;
import dev.cqlgate.translator.mlt.TermChooser;
import dev.cqlgate.translator.mlt.TermChooser.Chosen;
import dev.cqlgate.translator.mlt.TermChooser.Term;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Finds what describes seeds, which are rows or texts, and writes the queries for rows like them.
 * Solr's own more-like-this sees one shard, and needs stored texts or term vectors.
 */
public final class Likeness {
  private static final int MAX_CANDIDATES = 50_000;

  private final SearchContext search;
  private final LikenessOptions options;
  private final Set<Column> columns = new HashSet<>();

  /** Checks the {@code mlt.*} parameters, and records the use of their fields. */
  public Likeness(Parameters given, SearchContext search) {
    this.search = search;
    this.options = LikenessOptions.of(given, search);
    options.fields().values().forEach(f -> columns.addAll(RowTexts.columnsOf(f, search.table())));
  }

  public static boolean accepts(String parameter) {
    return LikenessOptions.PARAMETERS.contains(parameter);
  }

  /** The columns that the row of a seed must be read with. */
  public Set<Column> columns() {
    return columns;
  }

  public CompletableFuture<List<Chosen>> ofText(String text) {
    return choose(List.of(field -> List.of(text))).thenApply(all -> all.get(0));
  }

  /** The terms of each row. */
  public CompletableFuture<List<List<Chosen>>> ofRows(List<SelectedRow> rows) {
    return choose(
        rows.stream()
            .<Function<IndexField, List<String>>>map(
                row -> new RowTexts(search.schema(), row, columns)::of)
            .toList());
  }

  /** A query for the rows with any of the terms, but for the seed with this id in Solr. */
  public String query(List<Chosen> terms, Optional<String> seedId) {
    String any = LuceneSyntax.anyOf(terms.stream().map(this::clause).toList());
    return seedId
        .map(id -> LuceneSyntax.except(any, LuceneSyntax.term(DocumentFields.ID, id)))
        .orElse(any);
  }

  private String clause(Chosen chosen) {
    String term =
        "{!term f=%s v=%s}"
            .formatted(
                LuceneSyntax.quote(solrName(chosen.term().field())),
                LuceneSyntax.quote(chosen.term().text()));
    // Solr reads no exponent in a boost.
    String boost = new BigDecimal(Float.toString(chosen.boost())).toPlainString();
    return "_query_:" + LuceneSyntax.quote(term) + "^" + boost;
  }

  private CompletableFuture<List<List<Chosen>>> choose(
      List<Function<IndexField, List<String>>> seeds) {
    SeedAnalyzer analyzer = new SeedAnalyzer(search, options);
    return search
        .authorize()
        .thenCompose(allowed -> Futures.inTurn(seeds, analyzer::analyze))
        .thenCompose(
            choosers ->
                frequencies(choosers)
                    .thenApply(
                        index ->
                            choosers.stream().map(each -> boosted(each.choose(index))).toList()));
  }

  private CompletableFuture<TermChooser.Frequencies> frequencies(List<TermChooser> choosers) {
    Set<String> queries = new LinkedHashSet<>();
    for (TermChooser chooser : choosers) {
      for (Term term : chooser.candidates()) {
        queries.add(termQuery(term));
        if (queries.size() > MAX_CANDIDATES) {
          throw new InvalidSearchException(
              "The seeds of more-like-this have over %s terms to compare. Ask for fewer rows, raise mlt.mintf or lower mlt.maxntp"
                  .formatted(MAX_CANDIDATES));
        }
      }
    }
    String all = RowCounter.existsQuery(DocumentFields.LIVE);
    Map<String, String> ofFields = new HashMap<>();
    options.fields().forEach((name, f) -> ofFields.put(name, RowCounter.existsQuery(f.solrName())));
    if (!queries.isEmpty()) {
      queries.add(all);
      queries.addAll(ofFields.values());
    }
    return new RowCounter(search)
        .count(queries)
        .thenApply(
            counts ->
                new TermChooser.Frequencies() {
                  @Override
                  public long rows() {
                    return counts.getOrDefault(all, 0L);
                  }

                  @Override
                  public long rowsWith(String field) {
                    return counts.getOrDefault(ofFields.getOrDefault(field, all), 0L);
                  }

                  @Override
                  public long rowsWith(Term term) {
                    return counts.getOrDefault(termQuery(term), 0L);
                  }
                });
  }

  private List<Chosen> boosted(List<Chosen> terms) {
    return terms.stream()
        .map(
            chosen ->
                new Chosen(
                    chosen.term(),
                    chosen.boost() * options.fieldBoosts().getOrDefault(chosen.term().field(), 1f)))
        .toList();
  }

  private String termQuery(Term term) {
    return RowCounter.termQuery(solrName(term.field()), term.text());
  }

  private String solrName(String field) {
    return requireNonNull(options.fields().get(field)).solrName();
  }
}
