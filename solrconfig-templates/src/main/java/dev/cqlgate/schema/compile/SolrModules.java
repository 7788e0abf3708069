package dev.cqlgate.schema.compile;

import java.util.regex.Pattern;

/** Explains a class that Solr cannot load because it was started without a module. */
public final class SolrModules {
  private static final Pattern CLASS_NAME =
      Pattern.compile("[\\w.]*\\b(\\w+)(Factory|Analyzer)\\b");

  /** Recognizes a class-loading error. Solr's message is often just the name of the class. */
  private static final Pattern NOT_LOADED =
      Pattern.compile("Error loading class|Cannot load analyzer|ClassNotFound|(Factory|Analyzer)$");

  private SolrModules() {}

  /** Solr's reason for rejecting an index's files, with advice added if a module is missing. */
  public static String withAdvice(String reason) {
    boolean ofExtras =
        CLASS_NAME
            .matcher(reason)
            .results()
            .anyMatch(
                name ->
                    AnalysisFactories.needsExtras(name.group(1))
                        || LanguageAnalyzers.needsExtras(name.group()));
    return ofExtras && NOT_LOADED.matcher(reason).find()
        ? reason
            + ". That class is in Solr's module analysis-extras: start every Solr node with SOLR_MODULES=analysis-extras"
        : reason;
  }
}
