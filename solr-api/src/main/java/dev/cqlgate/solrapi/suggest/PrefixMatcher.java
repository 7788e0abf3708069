package dev.cqlgate.solrapi.suggest;

import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.Suggester;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.LevenshteinAutomata;

/** Matches the start of a value to what was typed, exactly or with typing errors. */
final class PrefixMatcher implements EntryMatcher {

  /** Solr's pattern covers this many characters, divided by the number of edits. */
  private static final int PATTERN_CHARS = 16;

  /** A longer text must match exactly, since its automaton can grow with its length squared. */
  private static final int MAX_FUZZY_CHARS = 100;

  private final Lookup.Prefix lookup;
  private final String typed;
  private final String form;

  /** The start of the form that may have no errors, and the rest. */
  private final String fixed;

  private final int[] loose;
  private final Optional<Automaton> similar;

  PrefixMatcher(Lookup.Prefix lookup, String typed) {
    this.lookup = lookup;
    this.typed = typed;
    // With synonyms a value has a key for each form, so any one form of the typed text finds it.
    List<String> forms = lookup.analyzers().query().forms(typed, lookup.separated());
    this.form = forms.isEmpty() ? "" : forms.get(0).replace(Lookup.Prefix.END_OF_FORM, ' ');
    int length = form.codePointCount(0, form.length());
    Optional<Lookup.Fuzziness> fuzzy =
        lookup
            .fuzziness()
            .filter(any -> length <= MAX_FUZZY_CHARS)
            .filter(
                it -> it.maxEdits() > 0 && length > it.exactPrefix() && length >= it.minLength());
    int split = fuzzy.map(it -> form.offsetByCodePoints(0, it.exactPrefix())).orElse(form.length());
    this.fixed = form.substring(0, split);
    this.loose = form.substring(split).codePoints().toArray();
    this.similar =
        fuzzy.map(
            it ->
                new LevenshteinAutomata(loose, Character.MAX_CODE_POINT, it.transpositions())
                    .toAutomaton(it.maxEdits(), fixed));
  }

  @Override
  public boolean isEmpty() {
    return form.isEmpty();
  }

  @Override
  public String start() {
    return fixed;
  }

  /** The analyzed form of the typed text. */
  String form() {
    return form;
  }

  boolean isAnalyzed() {
    return !lookup.analyzers().equals(Lookup.Analyzers.KEYWORD);
  }

  boolean isByWeight() {
    return lookup.byWeight();
  }

  /**
   * A regular expression for all matching keys and a few more, in the syntax that Lucene and Java
   * share. Empty if {@link #start} is exact.
   */
  Optional<String> pattern() {
    int edits = lookup.fuzziness().map(Lookup.Fuzziness::maxEdits).orElse(0);
    return similar.map(
        any ->
            literal(fixed.codePoints().toArray(), 0, fixed.codePointCount(0, fixed.length()))
                + pattern(0, Math.min(loose.length, PATTERN_CHARS / edits), edits));
  }

  /** Nested, so that Lucene minimizes small automata and not one of hundreds of alternatives. */
  private String pattern(int from, int to, int edits) {
    if (to - from <= edits) {
      return ".*";
    } else if (edits == 0) {
      return literal(loose, from, to) + ".*";
    }
    return "(%s|.?%s|.%s|%s)"
        .formatted(
            literal(loose, from, from + 1) + pattern(from + 1, to, edits),
            pattern(from + 1, to, edits - 1),
            pattern(from, to, edits - 1),
            literal(loose, from + 1, from + 2)
                + literal(loose, from, from + 1)
                + pattern(from + 2, to, edits - 1));
  }

  /** Only letters and digits stand for themselves, so that nothing needs an escape. */
  private static String literal(int[] codePoints, int from, int to) {
    StringBuilder text = new StringBuilder();
    for (int i = from; i < to; i++) {
      text.appendCodePoint(Character.isLetterOrDigit(codePoints[i]) ? codePoints[i] : '.');
    }
    return text.toString();
  }

  boolean acceptsKey(String key) {
    if (similar.isEmpty()) {
      return key.startsWith(form);
    }
    Automaton automaton = similar.get();
    int state = 0;
    for (int i = 0; state >= 0; i += Character.charCount(key.codePointAt(i))) {
      if (automaton.isAccept(state)) {
        return true;
      } else if (key.charAt(i) == Lookup.Prefix.END_OF_FORM) {
        return false;
      }
      state = automaton.step(state, key.codePointAt(i));
    }
    return false;
  }

  @Override
  public List<Suggestion> best(List<Suggestion> candidates, int count) {
    return bestLines(
        candidates.stream()
            .map(
                it ->
                    new Suggester.Line(
                        it.term(), it.weight(), it.payload(), lookup.keys(it.term())))
            .toList(),
        count);
  }

  @Override
  public List<Suggestion> bestLines(List<Suggester.Line> lines, int count) {
    record Keyed(Suggestion entry, String key) {}
    List<Keyed> matches = new ArrayList<>();
    for (Suggester.Line line : lines) {
      line.keys().stream()
          .filter(this::acceptsKey)
          .findFirst()
          .ifPresent(key -> matches.add(new Keyed(Suggestion.of(line), key)));
    }
    matches.sort(
        Comparator.comparing((Keyed it) -> !(lookup.exactFirst() && it.entry.term().equals(typed)))
            .thenComparing(
                it -> lookup.byWeight() ? it.entry.weight() : 0, Comparator.reverseOrder())
            .thenComparing(Keyed::key));
    Set<String> seen = new HashSet<>();
    return matches.stream()
        .map(Keyed::entry)
        .filter(entry -> seen.add(entry.term()))
        .limit(count)
        .toList();
  }
}
