package dev.cqlgate.schema.handler;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** One dictionary of a SpellCheckComponent. */
public sealed interface SpellChecker {

  /** Finds the words of {@code spellcheck.q}. */
  TermAnalyzer analyzer();

  /** The user's names of the fields that it can reveal. */
  List<String> fields();

  /**
   * Suggests similar terms of a field. Solr lists them, and the gateway then applies the options
   * that depend on frequencies, because Solr's frequencies count deleted rows.
   *
   * @param dictionary its name in Solr
   * @param solrOptions what Solr's checker is given
   * @param maxQueryFrequency a word in more rows is taken as correct; below 1, a share of all rows
   * @param threshold a suggestion must be in more rows; below 1, a share of all rows
   */
  record Direct(
      TermAnalyzer analyzer,
      String field,
      String dictionary,
      Map<String, String> solrOptions,
      boolean byFrequency,
      float maxQueryFrequency,
      float threshold)
      implements SpellChecker {

    @Override
    public List<String> fields() {
      return List.of(field);
    }
  }

  /** Joins neighbouring words and splits others, where that gives terms of a field. */
  record WordBreak(
      TermAnalyzer analyzer,
      String field,
      boolean combines,
      boolean breaks,
      int maxChanges,
      int minPartLength,
      int maxCombinedLength,
      int minFrequency)
      implements SpellChecker {

    @Override
    public List<String> fields() {
      return List.of(field);
    }
  }

  /** Suggests similar words of an uploaded file. */
  record WordList(TermAnalyzer analyzer, Set<String> words, float accuracy)
      implements SpellChecker {

    @Override
    public List<String> fields() {
      return List.of();
    }
  }

  /** Completes each word, as suggesters were declared before Solr had a component for them. */
  record Completion(TermAnalyzer analyzer, Suggester suggester) implements SpellChecker {

    @Override
    public List<String> fields() {
      return suggester.fields();
    }
  }
}
