package dev.cqlgate.schema.compile;

import java.util.regex.Pattern;

/** Explains a class that Solr cannot load because it was started without a module. */
public final class SolrModules {
  private static final Pattern CLASS_NAME =
      Pattern.compile("[\\w.]*\\b(\\w+)(Factory|Analyzer)\\b");

  /** The reason is often the name of the class and no more. */
  private static final Pattern NOT_LOADED =
      Pattern.compile("Error loading class|Cannot load analyzer|ClassNotFound|(Factory|Analyzer)$");

  private SolrModules() {}

  /** Solr's reason for refusing an index's files, with the way out where a class is missing. */
  public static String withAdvice(String reason) {
    boolean ofExtras =
        CLASS_NAME
            .matcher(reason)
            .results()
            .anyMatch(
                name ->
                    Factories.needsExtras(name.group(1))
                        || LanguageAnalyzers.needsExtras(name.group()));
    return ofExtras && NOT_LOADED.matcher(reason).find()
        ? reason
            + ". That class is in Solr's module analysis-extras: start every Solr node with SOLR_MODULES=analysis-extras"
        : reason;
  }
}
