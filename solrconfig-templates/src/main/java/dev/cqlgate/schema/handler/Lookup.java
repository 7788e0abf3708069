package dev.cqlgate.schema.handler;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How a suggester matches what was typed: Solr's {@code lookupImpl} with its options. */
public sealed interface Lookup {

  /** Longer values are not suggested, since a key must fit in one of Lucene's terms. */
  int MAX_VALUE_CHARS = 4_000;

  /** The terms under which a value is found. They are a stored format. */
  List<String> keys(String value);

  /** The two analyzers of a field type. */
  record Analyzers(TermAnalyzer index, TermAnalyzer query) {
    public static final Analyzers KEYWORD =
        new Analyzers(TermAnalyzer.KEYWORD, TermAnalyzer.KEYWORD);
  }

  /**
   * Matches the start of a value.
   *
   * @param byWeight false for alphabetical order
   * @param exactFirst whether a value that equals the typed text comes first
   * @param separated whether the gaps between words must match
   */
  record Prefix(
      Analyzers analyzers,
      boolean byWeight,
      boolean exactFirst,
      boolean separated,
      Optional<Fuzziness> fuzziness)
      implements Lookup {

    /** Stands between the analyzed form and the value in a key. It sorts before any text. */
    public static final char END_OF_FORM = '\u0001';

    @Override
    public List<String> keys(String value) {
      return analyzers.index.forms(value, separated).stream()
          .filter(form -> form.length() <= MAX_VALUE_CHARS)
          .map(form -> form.replace(END_OF_FORM, ' ') + END_OF_FORM + value)
          .toList();
    }

    public static String valueOf(String key) {
      return key.substring(key.indexOf(END_OF_FORM) + 1);
    }
  }

  /** The typing errors that a prefix may have. Lengths are in code points. */
  record Fuzziness(int maxEdits, boolean transpositions, int exactPrefix, int minLength) {}

  /** Matches the words of a value in any order, and the last one typed by its start. */
  record Infix(
      Analyzers analyzers, boolean allTermsRequired, boolean highlight, Optional<Blending> blending)
      implements Lookup {

    @Override
    public List<String> keys(String value) {
      return analyzers.index.terms(value);
    }
  }

  /**
   * Lowers a weight by the position of the first matching word.
   *
   * @param exponent of the reciprocal position; empty for a tenth less at each position
   * @param candidatesPerSuggestion how many of the heaviest matches are weighed anew
   */
  record Blending(Optional<Double> exponent, int candidatesPerSuggestion) {}

  /** Predicts a word from those before it. */
  record FreeText(Analyzers analyzers, int grams, String separator) implements Lookup {

    @Override
    public List<String> keys(String value) {
      List<String> terms = analyzers.index.terms(value);
      List<String> keys = new ArrayList<>();
      for (int end = 1; end <= terms.size(); end++) {
        for (int start = Math.max(0, end - grams); start < end; start++) {
          keys.add(key(terms.subList(start, end)));
        }
      }
      return keys;
    }

    /** A key starts with its number of words, so that a prefix finds runs of one length only. */
    public static String key(List<String> terms) {
      return terms.size() + String.join(String.valueOf(TermAnalyzer.SEPARATOR), terms);
    }

    public static List<String> termsOf(String key) {
      return List.of(key.substring(1).split(String.valueOf(TermAnalyzer.SEPARATOR), -1));
    }
  }
}
