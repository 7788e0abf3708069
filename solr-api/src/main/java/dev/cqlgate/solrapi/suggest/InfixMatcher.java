package dev.cqlgate.solrapi.suggest;

import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.schema.handler.TermAnalyzer.Token;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Matches the words of a value in any order. The last typed word may be unfinished. */
final class InfixMatcher implements EntryMatcher {

  private static final double LINEAR_LOSS = 0.1;

  /** Blending multiplies a small weight by this first, so that rounding keeps the order. */
  private static final int SMALL_WEIGHT = 10;

  private final Lookup.Infix lookup;
  private final boolean allRequired;
  private final boolean highlight;
  private final Set<String> words = new LinkedHashSet<>();
  private final Optional<String> unfinished;

  InfixMatcher(Lookup.Infix lookup, String typed, boolean allRequired, boolean highlight) {
    this.lookup = lookup;
    this.allRequired = allRequired;
    this.highlight = highlight;
    List<Token> tokens = lookup.analyzers().query().tokens(typed);
    int last = tokens.size() - 1;
    boolean open = last >= 0 && tokens.get(last).end() == typed.length();
    tokens.subList(0, open ? last : last + 1).forEach(token -> words.add(token.term()));
    this.unfinished = open ? Optional.of(tokens.get(last).term()) : Optional.empty();
  }

  @Override
  public boolean isEmpty() {
    return words.isEmpty() && unfinished.isEmpty();
  }

  @Override
  public String start() {
    return words.isEmpty() ? unfinished.orElse("") : words.iterator().next();
  }

  /** How many of the heaviest matches {@link #best} must see. */
  long needed(int count) {
    return (long) count * lookup.blending().map(Lookup.Blending::candidatesPerSuggestion).orElse(1);
  }

  /** A query for the rows that have the words, though perhaps in several values. */
  String query(String keyField, SolrParameters request) {
    List<String> clauses = new ArrayList<>();
    words.forEach(word -> clauses.add("{!term f=" + keyField + " v=" + request.refer(word) + "}"));
    unfinished.ifPresent(
        start -> clauses.add("{!prefix f=" + keyField + " v=" + request.refer(start) + "}"));
    StringBuilder query = new StringBuilder("{!bool");
    clauses.forEach(
        clause -> query.append(allRequired ? " must=" : " should=").append(request.refer(clause)));
    return query.append('}').toString();
  }

  private boolean acceptsKey(String key) {
    return words.contains(key) || unfinished.filter(key::startsWith).isPresent();
  }

  boolean matchesValue(String value) {
    return value.length() <= Lookup.MAX_VALUE_CHARS && matches(lookup.keys(value));
  }

  private boolean matches(List<String> terms) {
    return allRequired
        ? terms.containsAll(words)
            && unfinished.stream().allMatch(it -> terms.stream().anyMatch(t -> t.startsWith(it)))
        : terms.stream().anyMatch(this::acceptsKey);
  }

  @Override
  public List<Suggestion> best(List<Suggestion> candidates, int count) {
    Comparator<Suggestion> heaviestFirst = Comparator.comparingLong(Suggestion::weight).reversed();
    Stream<Suggestion> matches =
        candidates.stream()
            .sorted(heaviestFirst)
            .filter(entry -> matchesValue(entry.term()))
            .limit(needed(count));
    if (lookup.blending().isPresent()) {
      matches =
          matches
              .map(entry -> blended(entry, lookup.blending().orElseThrow()))
              .distinct()
              .sorted(heaviestFirst.thenComparing(Suggestion::term, Comparator.reverseOrder()));
    }
    return matches.limit(count).map(entry -> highlight ? highlighted(entry) : entry).toList();
  }

  @Override
  public List<Suggestion> bestLines(List<Suggester.Line> lines, int count) {
    return best(
        lines.stream().filter(line -> matches(line.keys())).map(Suggestion::of).toList(), count);
  }

  private Suggestion blended(Suggestion entry, Lookup.Blending blending) {
    int position =
        (int) lookup.keys(entry.term()).stream().takeWhile(term -> !acceptsKey(term)).count();
    double share =
        blending
            .exponent()
            .map(exponent -> 1 / Math.pow(position + 1, exponent))
            .orElse(1 - LINEAR_LOSS * position);
    long weight = entry.weight() == 0 ? 1 : entry.weight();
    long scaled = Math.abs(weight) < SMALL_WEIGHT ? weight * SMALL_WEIGHT : weight;
    return new Suggestion(entry.term(), (long) (scaled * share), entry.payload());
  }

  /** As in Solr, the text between the tags is not escaped. */
  private Suggestion highlighted(Suggestion entry) {
    String text = entry.term();
    StringBuilder marked = new StringBuilder();
    int written = 0;
    for (Token token : lookup.analyzers().index().tokens(text)) {
      if (token.start() >= written && acceptsKey(token.term())) {
        int end =
            words.contains(token.term())
                ? token.end()
                : Math.min(token.end(), token.start() + unfinished.orElseThrow().length());
        marked.append(text, written, token.start());
        marked.append("<b>").append(text, token.start(), end).append("</b>");
        written = end;
      }
    }
    marked.append(text, written, text.length());
    return new Suggestion(marked.toString(), entry.weight(), entry.payload());
  }
}
