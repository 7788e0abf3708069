package dev.cqlgate.schema.compile;

import java.util.Set;
import java.util.regex.Pattern;

/** Lucene's analyzer classes for single languages, which a schema may name. */
final class LanguageAnalyzers {
  private static final String PACKAGE = "org.apache.lucene.analysis.";
  private static final Pattern NAME =
      Pattern.compile(Pattern.quote(PACKAGE) + "[a-z]{2,3}\\.[A-Z][a-z]+Analyzer");
  private static final Set<String> IN_ANALYSIS_EXTRAS =
      Set.of(PACKAGE + "pl.PolishAnalyzer", PACKAGE + "uk.UkrainianMorfologikAnalyzer");
  private static final Set<String> DICTIONARY_BASED =
      Set.of(PACKAGE + "ja.JapaneseAnalyzer", PACKAGE + "ko.KoreanAnalyzer");

  private LanguageAnalyzers() {}

  static boolean isInSolr(String className) {
    return isInGateway(className) || DICTIONARY_BASED.contains(className) || needsExtras(className);
  }

  static boolean isInGateway(String className) {
    return NAME.matcher(className).matches()
        && LanguageAnalyzers.class.getResource("/" + className.replace('.', '/') + ".class")
            != null;
  }

  static boolean needsExtras(String className) {
    return IN_ANALYSIS_EXTRAS.contains(className);
  }
}
