package dev.cqlgate.solrapi.suggest;

import dev.cqlgate.schema.handler.Suggester;
import java.util.List;

/** Chooses among the entries of a dictionary for one typed text. */
sealed interface EntryMatcher permits PrefixMatcher, InfixMatcher {

  /** Whether analysis left nothing of the text. */
  boolean isEmpty();

  /** How a matching term of the index starts. */
  String start();

  /** The best of those candidates that match, in their order. */
  List<Suggestion> best(List<Suggestion> candidates, int count);

  /** Likewise for the lines of a file, which need no analysis. */
  List<Suggestion> bestLines(List<Suggester.Line> lines, int count);
}
