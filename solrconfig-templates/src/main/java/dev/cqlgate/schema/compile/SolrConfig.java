package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.schema.handler.SpellChecker;
import dev.cqlgate.schema.xml.ConfigShortcut;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.ElementPaths;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.schema.xml.PathStep;
import dev.cqlgate.schema.xml.XmlReader;
import dev.cqlgate.schema.xml.XmlWriter;
import dev.cqlgate.types.Digests;
import dev.cqlgate.types.text.DataFiles;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Fills in the template of the solrconfig.xml that Solr gets. */
final class SolrConfig {
  private static final Element TEMPLATE =
      XmlReader.read(
          IndexResources.CONFIG, DataFiles.text(SolrConfig.class, IndexResources.CONFIG));

  /** Every query parser that Solr 9 registers by itself. */
  private static final List<String> STANDARD_PARSERS =
      List.of(
          ("bbox bool boost child collapse complexphrase dismax edismax field filters frange func fuzzy"
                  + " geofilt graph graphTerms hash hash_range igain join knn lucene maxscore min_hash mlt"
                  + " mlt_content parent payload_check payload_score prefix query rank raw rerank"
                  + " significantTerms simple surround switch term terms tlogit vectorSimilarity xmlparser"
                  + " xport")
              .split(" ", -1));

  private static final List<PathStep> MERGE_SCHEDULER =
      List.of(PathStep.of("indexConfig"), PathStep.of("mergeScheduler"));
  private static final List<PathStep> SEARCH_DEFAULTS =
      List.of(
          PathStep.named("requestHandler", SolrHandlers.SEARCH), PathStep.named("lst", "defaults"));

  /**
   * The shortest automatic soft commit. Updates carry the index's commit time themselves, so only
   * builds rely on this timer. A commit each second would leave a build with many small segments.
   */
  private static final long MIN_SOFT_COMMIT_MILLIS = 15_000;

  private static final int SHORT_DIGEST_BYTES = 6;

  private SolrConfig() {}

  static String toXml(IndexSchema schema, DeclaredConfig declared) {
    String commitMillis =
        String.valueOf(Math.max(schema.config().commitTime().toMillis(), MIN_SOFT_COMMIT_MILLIS));
    Element config = tuned(ConfigShortcut.AUTO_COMMIT_TIME.set(TEMPLATE, commitMillis), declared);
    config =
        ElementPaths.change(
            config,
            SEARCH_DEFAULTS,
            list -> list.plus(parameters(SolrHandlers.searchDefaults(schema))));
    config = config.plus(spellCheckComponent(schema.handlers()));
    for (String parser : STANDARD_PARSERS) {
      if (!SolrHandlers.QUERY_PARSERS.contains(parser)) {
        config =
            config.plus(
                Element.named("queryParser")
                    .with("name", parser)
                    .with("class", "solr.SwitchQParserPlugin"));
      }
    }
    return XmlWriter.write(PropertySubstitution.escape(config));
  }

  /** A few letters and digits that stand for a text in a name. */
  static String shortDigest(String text) {
    byte[] digest = Digests.sha256().digest(text.getBytes(StandardCharsets.UTF_8));
    return HexFormat.of().formatHex(digest, 0, SHORT_DIGEST_BYTES);
  }

  /** Direct checkers read the index itself, so they hold nothing and never need a build. */
  private static Element spellCheckComponent(DeclaredHandlers handlers) {
    Map<String, Element> checkers = new TreeMap<>();
    for (SpellChecker.Direct checker : handlers.directCheckers()) {
      Map<String, String> options = new TreeMap<>(checker.solrOptions());
      options.put("name", checker.dictionary());
      options.put("classname", "solr.DirectSolrSpellChecker");
      options.put("fieldType", SolrSchema.LINES_TYPE);
      // Just under 1, which means all rows. The gateway applies the declared limit.
      options.put("maxQueryFrequency", "0.9999999");
      checkers.put(
          checker.dictionary(),
          Element.named("lst").with("name", "spellchecker").plus(parameters(options)));
    }
    return Element.named("searchComponent")
        .with("name", "spellcheck")
        .with("class", "solr.SpellCheckComponent")
        .plus(List.copyOf(checkers.values()));
  }

  private static List<Element> parameters(Map<String, String> values) {
    return values.entrySet().stream()
        .map(each -> parameter(each.getKey(), each.getValue()))
        .toList();
  }

  private static Element tuned(Element template, DeclaredConfig declared) {
    Element config = template;
    for (ConfigShortcut setting : DeclaredConfig.TUNING) {
      Optional<String> value = setting.valueIn(declared.root());
      config = value.isPresent() ? setting.set(config, wholeNumber(value.get())) : config;
    }
    checkMergeCounts(config);
    if (ConfigShortcut.MERGE_MAX_THREAD_COUNT.valueIn(config).isPresent()) {
      config =
          ElementPaths.change(
              config,
              MERGE_SCHEDULER,
              at -> at.with("class", "org.apache.lucene.index.ConcurrentMergeScheduler"));
    }
    Optional<Integer> clauses =
        declared
            .valueAt(DeclaredConfig.MAX_CLAUSES)
            .map(value -> OptionValues.number("maxBooleanClauses", value, 1, Integer.MAX_VALUE));
    return clauses.isEmpty()
        ? config
        : ElementPaths.change(config, DeclaredConfig.MAX_CLAUSES, at -> at.withText(clauses.get()));
  }

  /** Rounds a size down to whole megabytes, but a fraction below one up to 1. */
  private static String wholeNumber(String value) {
    return value.matches("0?\\.[0-9]*[1-9][0-9]*") ? "1" : value.replaceFirst("\\.[0-9]*$", "");
  }

  private static void checkMergeCounts(Element config) {
    int merges =
        ConfigShortcut.MERGE_MAX_MERGE_COUNT.valueIn(config).map(Integer::valueOf).orElse(0);
    int threads =
        ConfigShortcut.MERGE_MAX_THREAD_COUNT.valueIn(config).map(Integer::valueOf).orElse(0);
    if ((merges == 0) != (threads == 0) || threads > merges) {
      throw new SchemaException(
          "mergeMaxThreadCount and mergeMaxMergeCount must be set together, and the first must not exceed the second");
    }
  }

  private static Element parameter(String name, String value) {
    return Element.named("str").with("name", name).withText(value);
  }
}
