package dev.cqlgate.solrapi.spell;

import dev.cqlgate.solrapi.suggest.Suggestion;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A word, or two neighbouring ones, with corrections from the best to the worst.
 *
 * @param rows how many rows have it
 * @param corrections each with its number of rows as its weight. The word itself is among them if
 *     collations may keep it
 */
record Misspelling(QueryWord word, long rows, List<Suggestion> corrections) {

  /** With another checker's corrections for the same word, taken from each in turn. */
  Misspelling mergedWith(Misspelling other, int count) {
    Map<String, Suggestion> merged = new LinkedHashMap<>();
    for (int i = 0; i < Math.max(corrections.size(), other.corrections.size()); i++) {
      for (List<Suggestion> list : List.of(corrections, other.corrections)) {
        if (i < list.size()) {
          merged.putIfAbsent(list.get(i).term(), list.get(i));
        }
      }
    }
    int limit = merged.containsKey(word.term()) ? count + 1 : count;
    return new Misspelling(
        word, Math.max(rows, other.rows), merged.values().stream().limit(limit).toList());
  }
}
