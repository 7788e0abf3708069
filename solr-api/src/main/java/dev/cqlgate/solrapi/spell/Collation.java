package dev.cqlgate.solrapi.spell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * The user's text with one correction for each misspelling.
 *
 * @param rank the sum of the corrections' places in their lists
 * @param corrections each term with what replaced it
 */
record Collation(String text, int rank, List<Map.Entry<String, String>> corrections) {

  /**
   * The corrections that are chosen so far, from the left.
   *
   * @param order a character for each, so that ties are followed depth first
   */
  private record Choice(int rank, String order, List<Misspelling> words, List<String> terms) {

    int end() {
      return words.isEmpty() ? 0 : words.get(words.size() - 1).word().end();
    }

    Choice plus(Misspelling word, int place, int sibling) {
      return new Choice(
          rank + place,
          order + (char) sibling,
          Stream.concat(words.stream(), Stream.of(word)).toList(),
          Stream.concat(terms.stream(), Stream.of(word.corrections().get(place).term())).toList());
    }
  }

  /**
   * The best collations. Of misspellings that overlap, each has only one.
   *
   * @param misspellings in the order of their starts
   */
  static List<Collation> best(String text, List<Misspelling> misspellings, int count) {
    Queue<Choice> open =
        new PriorityQueue<>(Comparator.comparingInt(Choice::rank).thenComparing(Choice::order));
    open.add(new Choice(0, "", List.of(), List.of()));
    List<Collation> best = new ArrayList<>();
    while (!misspellings.isEmpty() && !open.isEmpty() && best.size() < count) {
      Choice choice = open.remove();
      List<Misspelling> rest =
          misspellings.stream().filter(it -> it.word().start() >= choice.end()).toList();
      if (rest.isEmpty()) {
        best.add(of(text, choice));
      }
      int sibling = 0;
      for (Misspelling next : rest) {
        if (next.word().start() < rest.get(0).word().end()) {
          for (int place = 0; place < Math.min(count, next.corrections().size()); place++) {
            open.add(choice.plus(next, place, sibling++));
          }
        }
      }
    }
    return best;
  }

  private static Collation of(String text, Choice choice) {
    boolean hasOperators = QueryWords.hasOperators(text);
    StringBuilder corrected = new StringBuilder();
    List<Map.Entry<String, String>> corrections = new ArrayList<>();
    int written = 0;
    for (int i = 0; i < choice.words.size(); i++) {
      QueryWord word = choice.words.get(i).word();
      String term = choice.terms.get(i);
      corrections.add(Map.entry(word.term(), term));
      corrected.append(text, written, word.start()).append(inQuery(word, term, hasOperators));
      written = word.end();
    }
    return new Collation(
        corrected.append(text, written, text.length()).toString(), choice.rank, corrections);
  }

  /** The parts of a split word keep its sign, its field and its place among operators. */
  private static String inQuery(QueryWord word, String term, boolean hasOperators) {
    if (!term.contains(" ") || word.term().contains(" ")) {
      return term;
    } else if (!word.sign().isEmpty()) {
      return term.replace(" ", " " + word.sign());
    } else if (hasOperators) {
      return "(" + term.replace(" ", " AND ") + ")";
    }
    return word.field().isPresent() ? "(" + term + ")" : term;
  }
}
