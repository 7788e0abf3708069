package dev.cqlgate.solrapi.suggest;

import java.util.List;

/** Chooses among the entries of a dictionary for one typed text. */
sealed interface EntryMatcher permits PrefixMatcher, InfixMatcher {

  /** Whether analysis left nothing of the text. */
  boolean isEmpty();

  /** How a matching term of the index starts. */
  String start();

  /** Whether an entry with this key may match. */
  boolean acceptsKey(String key);

  /** The best of those candidates that match, in their order. */
  List<Suggestion> best(List<Suggestion> candidates, int count);
}
