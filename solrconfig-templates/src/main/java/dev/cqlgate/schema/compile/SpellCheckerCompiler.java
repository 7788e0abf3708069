package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.handler.SpellChecker;
import dev.cqlgate.schema.handler.Suggester;
import dev.cqlgate.schema.handler.TermAnalyzer;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.types.FieldKind;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;

/** Reads a spell checker. */
record SpellCheckerCompiler(DictionarySources sources, SuggesterCompiler suggesters) {

  private static final TermAnalyzer WHITESPACE = new TermAnalyzer(WhitespaceAnalyzer::new);
  private static final int NO_LIMIT = Integer.MAX_VALUE;
  private static final int MAX_INSPECTIONS = 100;

  private static final List<String> DISTANCES =
      List.of(
          "internal",
          "JaroWinklerDistance",
          "LevenshteinDistance",
          "LuceneLevenshteinDistance",
          "NGramDistance");

  SpellChecker compile(PluginOptions options) {
    String className =
        options.text("classname").or(() -> options.text("class")).orElse("IndexBasedSpellChecker");
    return switch (ClassNames.ofPlugIn(className)) {
      case "DirectSolrSpellChecker" -> direct(options, false);
      case "IndexBasedSpellChecker" -> direct(options, true);
      case "WordBreakSolrSpellChecker" -> wordBreak(options);
      case "FileBasedSpellChecker" -> wordList(options);
      case "Suggester" -> completion(options);
      default -> throw new SchemaException("the class " + className + " is not supported");
    };
  }

  /** As in Solr, words stay as they are unless the component names a type that exists. */
  TermAnalyzer queryAnalyzer(PluginOptions component) {
    try {
      return namedAnalyzer(component, "queryAnalyzerFieldType").orElse(WHITESPACE);
    } catch (SchemaException | UnsupportedTypeException reportedWithTheType) {
      return WHITESPACE;
    }
  }

  /** A checker with Solr's default options for each text field. */
  Map<String, SpellChecker.Direct> forFields() {
    Map<String, SpellChecker.Direct> byField = new LinkedHashMap<>();
    for (IndexField field : sources.index().fields()) {
      if (field.kind() == FieldKind.WORDS
          && field.searchable()
          && !field.dynamic()
          && sources.isDeclared(field)) {
        PluginOptions none = new PluginOptions(Element.named("lst"));
        byField.put(field.name(), direct(field, none, false));
      }
    }
    return Collections.unmodifiableMap(byField);
  }

  private SpellChecker direct(PluginOptions options, boolean indexBased) {
    return direct(sources.textField(options.required("field")), options, indexBased);
  }

  /**
   * Makes a direct checker.
   *
   * @param indexBased for the defaults of that class, which corrects first letters and short words
   */
  private SpellChecker.Direct direct(IndexField field, PluginOptions options, boolean indexBased) {
    String comparator =
        OptionValues.oneOf(
            "comparatorClass",
            options.text("comparatorClass").orElse("score"),
            List.of("score", "freq"));
    Map<String, Object> solr = new TreeMap<>();
    solr.put("field", field.solrName());
    solr.put("comparatorClass", comparator);
    solr.put("distanceMeasure", distance(options));
    solr.put("accuracy", options.decimal("accuracy", 0.5f));
    solr.put("maxEdits", options.number("maxEdits", 2, 1, 2));
    solr.put("maxInspections", options.number("maxInspections", 5, 1, MAX_INSPECTIONS));
    solr.put("minPrefix", options.number("minPrefix", indexBased ? 0 : 1, 0, NO_LIMIT));
    int minLength = options.number("minQueryLength", indexBased ? 3 : 4, 0, NO_LIMIT);
    solr.put("minQueryLength", minLength);
    solr.put("maxQueryLength", options.number("maxQueryLength", NO_LIMIT, minLength, NO_LIMIT));
    Map<String, String> written = new TreeMap<>();
    solr.forEach((name, value) -> written.put(name, value.toString()));
    return new SpellChecker.Direct(
        analyzer(options, Optional.of(field)),
        field.name(),
        SolrConfig.shortDigest(written.toString()),
        Collections.unmodifiableMap(written),
        comparator.equals("freq"),
        options.decimal("maxQueryFrequency", indexBased ? Float.MAX_VALUE : 0.01f),
        options.decimal("thresholdTokenFrequency", 0));
  }

  private static String distance(PluginOptions options) {
    // Lucene misspelled the name until its version 7.
    String name =
        ClassNames.simple(options.text("distanceMeasure").orElse("internal"))
            .replace("Levenstein", "Levenshtein");
    String known = OptionValues.oneOf("distanceMeasure", name, DISTANCES);
    return known.equals("internal") ? known : "org.apache.lucene.search.spell." + known;
  }

  private SpellChecker wordBreak(PluginOptions options) {
    IndexField field = sources.textField(options.required("field"));
    options.skip("maxEvaluations");
    return new SpellChecker.WordBreak(
        analyzer(options, Optional.of(field)),
        field.name(),
        options.flag("combineWords", false),
        options.flag("breakWords", false),
        options.number("maxChanges", 1, 1, NO_LIMIT),
        options.number("minBreakLength", 1, 1, NO_LIMIT),
        options.number("maxCombinedLength", 20, 1, NO_LIMIT),
        options.number("minSuggestionFreq", 1, 1, NO_LIMIT));
  }

  private SpellChecker wordList(PluginOptions options) {
    options.skip("characterEncoding");
    Optional<TermAnalyzer> ofLines =
        options
            .text("fieldType")
            .filter(name -> sources.findType(name).isPresent())
            .map(name -> sources.analyzers(sources.type(name)).index());
    Set<String> words = new LinkedHashSet<>();
    for (String line : sources.lines(options.required("sourceLocation"))) {
      words.addAll(ofLines.orElse(TermAnalyzer.KEYWORD).terms(line.strip()));
    }
    return new SpellChecker.WordList(
        analyzer(options, optionalField(options)),
        Collections.unmodifiableSet(words),
        options.decimal("accuracy", 0.5f));
  }

  private SpellChecker completion(PluginOptions options) {
    if (options.text("dictionaryImpl").filter(name -> name.contains("Document")).isPresent()) {
      throw new SchemaException("its dictionaryImpl needs a solr.SuggestComponent");
    }
    Suggester suggester = suggesters.compile(options);
    return new SpellChecker.Completion(analyzer(options, optionalField(options)), suggester);
  }

  private Optional<IndexField> optionalField(PluginOptions options) {
    return options.text("field").flatMap(sources.index()::field).filter(sources::isDeclared);
  }

  private TermAnalyzer analyzer(PluginOptions options, Optional<IndexField> field) {
    return namedAnalyzer(options, "fieldType")
        .or(() -> field.map(found -> sources.queryAnalyzer(sources.typeOf(found))))
        .orElse(WHITESPACE);
  }

  private Optional<TermAnalyzer> namedAnalyzer(PluginOptions options, String option) {
    return options
        .text(option)
        .filter(name -> sources.findType(name).isPresent())
        .map(name -> sources.analyzers(sources.type(name)).query());
  }
}
