package dev.cqlgate.solrapi.mlt;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.terms.FirstTerms;
import dev.cqlgate.solrapi.terms.RowCounter;
import dev.cqlgate.translator.mlt.TermChooser;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.lucene.analysis.Analyzer;
import org.apache.solr.common.util.NamedList;

/** Turns the texts of seeds into the terms that indexing them gives. One serves one search. */
final class SeedAnalyzer {
  /** Analysis runs on an event loop. */
  private static final int MAX_WORK_CHARS = 2 << 20;

  /** What one value costs beside its characters, here and as a request to Solr. */
  private static final int VALUE_CHARS = 32;

  private static final int REQUEST_CHARS = 4_096;

  /** Solr describes each word after each step of the analysis, so it is sent few. */
  private static final int MAX_SENT_CHARS = 20_000;

  private static final int MAX_TOKENS = 100_000;
  private static final int BYTES_PER_CHAR = 24;

  /** Few words are longer, so a text's start of this many characters for each has all of them. */
  private static final int CHARS_PER_TOKEN = 64;

  private final SearchContext search;
  private final LikenessOptions options;
  private long workChars;

  SeedAnalyzer(SearchContext search, LikenessOptions options) {
    this.search = search;
    this.options = options;
  }

  CompletableFuture<TermChooser> analyze(Function<IndexField, List<String>> seed) {
    TermChooser chooser = new TermChooser(options.choice());
    return Futures.inTurn(
            List.copyOf(options.fields().values()),
            field -> analyze(field, seed.apply(field), term -> chooser.add(field.name(), term)))
        .thenApply(done -> chooser);
  }

  private CompletableFuture<Void> analyze(
      IndexField field, List<String> values, Consumer<String> terms) {
    List<String> texts =
        field.kind() == FieldKind.WORDS
            ? start(values, (long) CHARS_PER_TOKEN * options.maxTokens())
            : values;
    long chars = texts.stream().mapToLong(text -> VALUE_CHARS + text.length()).sum();
    spend(chars);
    return search
        .scope()
        .charge(BYTES_PER_CHAR * chars)
        .thenCompose(
            charged -> {
              if (field.kind() != FieldKind.WORDS) {
                SolrField solr = field.as(FieldRole.LUCENE).orElseThrow();
                texts.forEach(text -> solr.term(text).ifPresent(terms));
                return CompletableFuture.allOf();
              }
              Optional<Analyzer> analyzer = field.analysis().flatMap(TextAnalysis::indexAnalyzer);
              if (analyzer.isEmpty()) {
                return Futures.inTurn(start(texts, MAX_SENT_CHARS), text -> askSolr(field, text))
                    .thenAccept(lists -> lists.forEach(list -> list.forEach(terms)));
              }
              for (String text : texts) {
                List<String> found =
                    FirstTerms.of(analyzer.get(), text, Math.min(options.maxTokens(), MAX_TOKENS));
                spend(found.size());
                found.forEach(terms);
              }
              return CompletableFuture.allOf();
            });
  }

  /** For an analyzer that needs one of Solr's dictionaries. */
  private CompletableFuture<List<String>> askSolr(IndexField field, String text) {
    spend(REQUEST_CHARS);
    SolrParameters request = new SolrParameters().add("analysis.fieldname", field.solrName());
    return search
        .send("/analysis/field", request.add("analysis.fieldvalue", text))
        .thenApply(
            reply -> {
              NamedList<?> steps =
                  RowCounter.section(reply, "analysis", "field_names", field.solrName(), "index");
              Object last = steps.size() == 0 ? List.of() : steps.getVal(steps.size() - 1);
              return ((List<?>) last)
                  .stream()
                      .limit(options.maxTokens())
                      .map(token -> (String) ((NamedList<?>) token).get("text"))
                      .toList();
            });
  }

  private void spend(long chars) {
    workChars += chars;
    if (workChars > MAX_WORK_CHARS) {
      throw new InvalidSearchException(
          "More-like-this reads at most %s characters of its seeds. Ask for fewer rows or fields, or lower mlt.maxntp"
              .formatted(MAX_WORK_CHARS));
    }
  }

  private static List<String> start(List<String> texts, long maxChars) {
    return texts.stream()
        .map(text -> text.substring(0, (int) Math.min(text.length(), maxChars)))
        .toList();
  }
}
