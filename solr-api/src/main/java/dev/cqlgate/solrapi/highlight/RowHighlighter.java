package dev.cqlgate.solrapi.highlight;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.terms.FirstTerms;
import dev.cqlgate.translator.request.InvalidSearchException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.BreakIterator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.highlight.DefaultEncoder;
import org.apache.lucene.search.highlight.Encoder;
import org.apache.lucene.search.highlight.Highlighter;
import org.apache.lucene.search.highlight.InvalidTokenOffsetsException;
import org.apache.lucene.search.highlight.NullFragmenter;
import org.apache.lucene.search.highlight.QueryScorer;
import org.apache.lucene.search.highlight.QueryTermScorer;
import org.apache.lucene.search.highlight.SimpleFragmenter;
import org.apache.lucene.search.highlight.SimpleHTMLEncoder;
import org.apache.lucene.search.highlight.SimpleHTMLFormatter;
import org.apache.lucene.search.highlight.TextFragment;
import org.apache.lucene.search.uhighlight.CustomSeparatorBreakIterator;
import org.apache.lucene.search.uhighlight.DefaultPassageFormatter;
import org.apache.lucene.search.uhighlight.LengthGoalBreakIterator;
import org.apache.lucene.search.uhighlight.PassageScorer;
import org.apache.lucene.search.uhighlight.UnifiedHighlighter;
import org.apache.lucene.search.uhighlight.WholeBreakIterator;

/** Highlights texts that Solr does not store, with Lucene's highlighters and Solr's defaults. */
final class RowHighlighter {
  /** The work runs on an event loop. It is counted in characters to analyze. */
  private static final int MAX_WORK = 4 << 20;

  private static final int WORK_OF_TERM = 16;
  private static final int WORK_OF_SNIPPET = 200;
  private static final int TAG_CHARS_PER_WORK = 16;

  /** Lucene's separator of values, and Solr's of snippets. */
  private static final String SEPARATOR = "\0";

  private static final Analyzer WHOLE_VALUE = new KeywordAnalyzer();

  private final List<QueryPart> parts;
  private final boolean original;
  private long work;

  RowHighlighter(List<Query> leaves, boolean original) {
    this.parts = leaves.stream().map(QueryPart::new).toList();
    this.original = original;
  }

  /** Empty if the gateway lacks the field's analyzer. */
  static Optional<Analyzer> analyzer(IndexField field) {
    return field.luceneAnalysis().map(TextAnalysis::indexAnalyzer).orElse(Optional.of(WHOLE_VALUE));
  }

  static Encoder encoder(Parameters options) {
    return isHtml(options) ? new SimpleHTMLEncoder() : new DefaultEncoder();
  }

  /** The first characters of some values. */
  static List<String> start(List<String> values, int maxChars) {
    List<String> start = new ArrayList<>();
    int left = maxChars;
    for (int i = 0; i < values.size() && left > 0; i++) {
      String value = values.get(i);
      int end = Math.min(left, value.length());
      boolean splitsPair = end < value.length() && Character.isLowSurrogate(value.charAt(end));
      start.add(value.substring(0, splitsPair ? end - 1 : end));
      left -= end;
    }
    return start;
  }

  /** The snippets of a field's values, for the parts of the query in the matched fields. */
  List<String> snippets(
      IndexField field, List<String> values, Parameters options, Predicate<String> matchedFields) {
    Analyzer analyzer = analyzer(field).orElse(null);
    if (analyzer == null) {
      return List.of();
    }
    List<String> texts = start(values, options.integer("hl.maxAnalyzedChars", 0).orElse(51_200));
    long chars = texts.stream().mapToLong(String::length).sum();
    spend(chars);
    Set<String> terms = new HashSet<>();
    for (String text : texts) {
      List<String> found = FirstTerms.of(analyzer, text, MAX_WORK / WORK_OF_TERM);
      spend((long) WORK_OF_TERM * found.size());
      terms.addAll(found);
    }
    List<Query> matching = new ArrayList<>();
    for (QueryPart part : parts) {
      if (matchedFields.test(part.field())) {
        spend(part.workFor(terms));
        if (part.matchesAny(terms) && matching.size() < IndexSearcher.getMaxClauseCount()) {
          matching.add(part.query());
        }
      }
    }
    if (matching.isEmpty() && !options.isOn(original ? "hl.preserveMulti" : "hl.defaultSummary")) {
      return List.of();
    }
    int tags = (tag(options, "pre") + tag(options, "post")).length();
    spend(chars * (1 + tags / TAG_CHARS_PER_WORK));
    spend((long) WORK_OF_SNIPPET * (1 + matching.size()) * (original ? texts.size() : 1));
    BooleanQuery.Builder any = new BooleanQuery.Builder();
    matching.forEach(query -> any.add(query, BooleanClause.Occur.SHOULD));
    try {
      return original
          ? original(analyzer, any.build(), texts, options)
          : unified(analyzer, any.build(), texts, options);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read a text in memory", e);
    } catch (InvalidTokenOffsetsException | IndexSearcher.TooManyClauses e) {
      throw new InvalidSearchException(
          "%s cannot be highlighted for this query. Give a simpler hl.q, or leave the field out"
              .formatted(quote(field.name())));
    }
  }

  private static List<String> unified(
      Analyzer analyzer, Query query, List<String> texts, Parameters options) throws IOException {
    String ellipsis = options.text("hl.tag.ellipsis").orElse(SEPARATOR);
    Object joined =
        UnifiedHighlighter.builderWithoutSearcher(analyzer)
            .withFieldMatcher(any -> true)
            .withBreakIterator(() -> breaks(options))
            .withFormatter(
                new DefaultPassageFormatter(
                    tag(options, "pre"), tag(options, "post"), ellipsis, isHtml(options)))
            .withScorer(
                new PassageScorer(
                    number(options, "hl.score.k1", 1.2),
                    number(options, "hl.score.b", 0.75),
                    number(options, "hl.score.pivot", 87)))
            .withMaxNoHighlightPassages(options.isOn("hl.defaultSummary") ? -1 : 0)
            .withHandleMultiTermQuery(options.flag("hl.highlightMultiTerm").orElse(true))
            .withHighlightPhrasesStrictly(options.flag("hl.usePhraseHighlighter").orElse(true))
            .withWeightMatches(options.flag("hl.weightMatches").orElse(true))
            .build()
            .highlightWithoutSearcher("", query, String.join(SEPARATOR, texts), count(options));
    return joined == null
        ? List.of()
        : Pattern.compile(SEPARATOR).splitAsStream(joined.toString()).toList();
  }

  private static BreakIterator breaks(Parameters options) {
    int size = options.integer("hl.fragsize", 0).orElse(70);
    String type = options.text("hl.bs.type").orElse("SENTENCE");
    if (size == 0 || type.equals("WHOLE")) {
      return new WholeBreakIterator();
    }
    Locale locale =
        new Locale(
            options.text("hl.bs.language").orElse(""),
            options.text("hl.bs.country").orElse(""),
            options.text("hl.bs.variant").orElse(""));
    BreakIterator breaks =
        switch (type) {
          case "SEPARATOR" ->
              new CustomSeparatorBreakIterator(
                  options.text("hl.bs.separator").orElse(SEPARATOR).charAt(0));
          case "LINE" -> BreakIterator.getLineInstance(locale);
          case "WORD" -> BreakIterator.getWordInstance(locale);
          case "CHARACTER" -> BreakIterator.getCharacterInstance(locale);
          default -> BreakIterator.getSentenceInstance(locale);
        };
    if (size == 1) {
      return breaks;
    }
    float alignment = number(options, "hl.fragAlignRatio", 0.33);
    return options.flag("hl.fragsizeIsMinimum").orElse(true)
        ? LengthGoalBreakIterator.createMinLength(breaks, size, alignment)
        : LengthGoalBreakIterator.createClosestToLength(breaks, size, alignment);
  }

  private static List<String> original(
      Analyzer analyzer, Query query, List<String> texts, Parameters options)
      throws IOException, InvalidTokenOffsetsException {
    boolean keepsAll = options.isOn("hl.preserveMulti");
    int examined = options.integer("hl.maxMultiValuedToExamine", -1).orElse(Integer.MAX_VALUE);
    int matchesLeft = options.integer("hl.maxMultiValuedToMatch", -1).orElse(Integer.MAX_VALUE);
    List<TextFragment> fragments = new ArrayList<>();
    for (int i = 0; i < Math.min(examined, texts.size()) && matchesLeft > 0; i++) {
      TextFragment[] best =
          highlighter(query, options)
              .getBestTextFragments(
                  analyzer.tokenStream("", texts.get(i)),
                  texts.get(i),
                  options.isOn("hl.mergeContiguous"),
                  Math.min(count(options), texts.get(i).length() + 1));
      for (TextFragment fragment : best) {
        if (fragment != null && (keepsAll || fragment.getScore() > 0)) {
          fragments.add(fragment);
          matchesLeft -= fragment.getScore() > 0 ? 1 : 0;
        }
      }
    }
    Stream<TextFragment> shown =
        keepsAll
            ? fragments.stream()
            : fragments.stream()
                .sorted(Comparator.comparing(TextFragment::getScore).reversed())
                .limit(count(options));
    return shown.map(TextFragment::toString).toList();
  }

  private static Highlighter highlighter(Query query, Parameters options) {
    QueryScorer phrases = new QueryScorer(query);
    phrases.setExpandMultiTermQuery(options.flag("hl.highlightMultiTerm").orElse(true));
    Highlighter highlighter =
        new Highlighter(
            new SimpleHTMLFormatter(tag(options, "pre"), tag(options, "post")),
            encoder(options),
            options.flag("hl.usePhraseHighlighter").orElse(true)
                ? phrases
                : new QueryTermScorer(query));
    int size = options.integer("hl.fragsize", 0).orElse(100);
    highlighter.setTextFragmenter(size == 0 ? new NullFragmenter() : new SimpleFragmenter(size));
    highlighter.setMaxDocCharsToAnalyze(Integer.MAX_VALUE);
    return highlighter;
  }

  private void spend(long more) {
    work += more;
    if (work > MAX_WORK) {
      throw new InvalidSearchException(
          "Highlighting has too much to do in strings, map entries, members and copies. Ask for fewer rows or fields, or lower hl.maxAnalyzedChars");
    }
  }

  private static String tag(Parameters options, String side) {
    return options.text("hl.tag." + side).orElse(side.equals("pre") ? "<em>" : "</em>");
  }

  private static boolean isHtml(Parameters options) {
    return options.text("hl.encoder").orElse("").equals("html");
  }

  private static int count(Parameters options) {
    return options.integer("hl.snippets", 1).orElse(1);
  }

  private static float number(Parameters options, String name, double byDefault) {
    return options.number(name).orElse(byDefault).floatValue();
  }
}
