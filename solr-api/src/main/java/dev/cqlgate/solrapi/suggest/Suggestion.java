package dev.cqlgate.solrapi.suggest;

/**
 * One entry of a dictionary.
 *
 * @param payload empty if it has none
 */
public record Suggestion(String term, long weight, String payload) {}
