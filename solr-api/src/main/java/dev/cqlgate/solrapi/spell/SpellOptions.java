package dev.cqlgate.solrapi.spell;

import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.solrapi.suggest.DictionaryChoice;
import java.util.Optional;

/**
 * What a request asks of every checker.
 *
 * @param alternatives how many corrections a word gets that is in the index
 * @param onlyMorePopular whether such a word gets those that more rows have
 */
record SpellOptions(
    int count, int alternatives, boolean onlyMorePopular, Optional<Double> accuracy) {

  private static final int MAX_COUNT = 100;

  static SpellOptions of(Parameters given) {
    Optional<Double> accuracy = given.number("spellcheck.accuracy");
    if (accuracy.filter(value -> !(value >= 0 && value <= 1)).isPresent()) {
      throw Parameters.wrongValue("spellcheck.accuracy", "from 0 to 1", accuracy.get().toString());
    }
    return new SpellOptions(
        DictionaryChoice.count(given, "spellcheck.count", 1, 1, MAX_COUNT),
        DictionaryChoice.count(given, "spellcheck.alternativeTermCount", 0, 0, MAX_COUNT),
        given.isOn("spellcheck.onlyMorePopular"),
        accuracy);
  }

  /** Whether a word in this many rows is checked at all. */
  boolean checks(long rows) {
    return rows == 0 || onlyMorePopular || alternatives > 0;
  }
}
