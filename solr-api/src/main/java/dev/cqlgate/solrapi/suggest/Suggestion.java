package dev.cqlgate.solrapi.suggest;

import dev.cqlgate.schema.handler.Suggester;

/**
 * One entry of a dictionary.
 *
 * @param payload empty if it has none
 */
public record Suggestion(String term, long weight, String payload) {

  static Suggestion of(Suggester.Line line) {
    return new Suggestion(line.value(), line.weight(), line.payload());
  }
}
