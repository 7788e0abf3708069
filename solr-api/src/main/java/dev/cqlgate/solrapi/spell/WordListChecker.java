package dev.cqlgate.solrapi.spell;

import dev.cqlgate.schema.handler.SpellChecker;
import dev.cqlgate.solrapi.suggest.Suggestion;
import dev.cqlgate.types.text.Spelling;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.util.automaton.CharacterRunAutomaton;
import org.apache.lucene.util.automaton.LevenshteinAutomata;

/** Corrects words to those of a file that are at most two edits away. */
record WordListChecker(SpellChecker.WordList declared, SpellOptions options) {

  /** An automaton grows with its word. */
  private static final int MAX_WORD_CHARS = 50;

  Misspelling check(QueryWord word) {
    String term = word.term();
    if (term.length() > MAX_WORD_CHARS
        || !options.checks(declared.words().contains(term) ? 1 : 0)) {
      return new Misspelling(word, 0, List.of());
    }
    CharacterRunAutomaton near =
        new CharacterRunAutomaton(
            new LevenshteinAutomata(term, true)
                .toAutomaton(LevenshteinAutomata.MAXIMUM_SUPPORTED_DISTANCE));
    double accuracy = options.accuracy().orElse((double) declared.accuracy());
    return new Misspelling(
        word,
        0,
        declared.words().stream()
            .filter(other -> near.run(other) && !other.equals(term))
            .filter(other -> similarity(term, other) >= accuracy)
            .sorted(
                Comparator.comparingDouble((String other) -> -similarity(term, other))
                    .thenComparing(Comparator.naturalOrder()))
            .limit(options.count())
            .map(other -> new Suggestion(other, 0, ""))
            .toList());
  }

  private static double similarity(String first, String second) {
    return 1
        - (double) Spelling.distance(first, second) / Math.max(first.length(), second.length());
  }
}
