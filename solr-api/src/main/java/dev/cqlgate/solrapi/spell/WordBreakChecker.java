package dev.cqlgate.solrapi.spell;

import dev.cqlgate.schema.handler.SpellChecker;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.suggest.Suggestion;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Corrects a missing or a surplus space, where that gives terms that rows have. */
record WordBreakChecker(
    SearchContext search, SpellChecker.WordBreak declared, SpellOptions options) {

  /** Longer words are not split. A word has a part for each pair of its positions. */
  private static final int MAX_WORD_CHARS = 30;

  /** The most parts of one split or combination. */
  private static final int MAX_PARTS = 3;

  /** The most terms whose rows are counted. */
  private static final int MAX_TERMS = 2_000;

  CompletableFuture<List<Misspelling>> check(List<QueryWord> words) {
    int maxParts = Math.min(declared.maxChanges(), MAX_PARTS - 1) + 1;
    List<List<QueryWord>> runs = declared.combines() ? runs(words, maxParts) : List.of();
    Map<QueryWord, List<List<String>>> splits = new LinkedHashMap<>();
    for (QueryWord word : words) {
      boolean breaks = declared.breaks() && word.term().length() <= MAX_WORD_CHARS;
      splits.put(word, breaks ? splits(word.term(), maxParts) : List.of());
    }
    Stream<String> terms =
        Stream.of(
                words.stream().map(QueryWord::term),
                runs.stream().map(run -> joined(run, "")),
                splits.values().stream().flatMap(List::stream).flatMap(List::stream))
            .flatMap(each -> each);
    return TermCounts.read(search, declared.field(), terms.distinct().limit(MAX_TERMS).toList())
        .thenApply(
            counts -> {
              List<Misspelling> found = new ArrayList<>();
              splits.forEach((word, ways) -> found.add(broken(word, ways, counts)));
              runs.forEach(run -> combined(run, counts).ifPresent(found::add));
              return found;
            });
  }

  private Misspelling broken(QueryWord word, List<List<String>> ways, TermCounts counts) {
    long rows = counts.of(word.term());
    long least = Math.max(declared.minFrequency(), options.onlyMorePopular() ? rows : 0);
    ToLongFunction<List<String>> mostRows =
        parts -> parts.stream().mapToLong(counts::of).max().orElse(0);
    List<Suggestion> corrections =
        ways.stream()
            .filter(parts -> options.checks(rows))
            .filter(parts -> parts.stream().allMatch(part -> counts.of(part) >= least))
            .sorted(
                Comparator.<List<String>>comparingInt(List::size)
                    .thenComparing(Comparator.comparingLong(mostRows).reversed()))
            .limit(options.count())
            .map(parts -> new Suggestion(String.join(" ", parts), mostRows.applyAsLong(parts), ""))
            .toList();
    return new Misspelling(word, rows, corrections);
  }

  private Optional<Misspelling> combined(List<QueryWord> run, TermCounts counts) {
    LongSummaryStatistics parts =
        run.stream().mapToLong(word -> counts.of(word.term())).summaryStatistics();
    long rows = counts.of(joined(run, ""));
    if (!options.checks(parts.getMin())
        || rows
            < Math.max(declared.minFrequency(), options.onlyMorePopular() ? parts.getMax() : 0)) {
      return Optional.empty();
    }
    QueryWord first = run.get(0);
    QueryWord whole =
        new QueryWord(
            joined(run, " "),
            first.start(),
            run.get(run.size() - 1).end(),
            first.field(),
            first.sign());
    return Optional.of(
        new Misspelling(whole, 0, List.of(new Suggestion(joined(run, ""), rows, ""))));
  }

  /** The runs of neighbouring words that have the same field and sign. */
  private List<List<QueryWord>> runs(List<QueryWord> words, int maxParts) {
    List<List<QueryWord>> runs = new ArrayList<>();
    for (int start = 0; start < words.size(); start++) {
      for (int end = start + 2; end <= Math.min(words.size(), start + maxParts); end++) {
        List<QueryWord> run = words.subList(start, end);
        if (run.stream().map(word -> List.of(word.field(), word.sign())).distinct().count() == 1
            && joined(run, "").length() <= declared.maxCombinedLength()) {
          runs.add(run);
        }
      }
    }
    return runs;
  }

  /** The ways to split a text into two or more parts. */
  private List<List<String>> splits(String text, int maxParts) {
    List<List<String>> ways = new ArrayList<>();
    int least = declared.minPartLength();
    for (int at = least; maxParts > 1 && at <= text.length() - least; at++) {
      if (!Character.isLowSurrogate(text.charAt(at))) {
        String head = text.substring(0, at);
        ways.add(List.of(head, text.substring(at)));
        splits(text.substring(at), maxParts - 1)
            .forEach(rest -> ways.add(Stream.concat(Stream.of(head), rest.stream()).toList()));
      }
    }
    return ways;
  }

  private static String joined(List<QueryWord> run, String separator) {
    return run.stream().map(QueryWord::term).collect(Collectors.joining(separator));
  }
}
