package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.Lookup.Analyzers;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import java.util.List;
import java.util.Optional;

/** Reads a suggester's {@code lookupImpl} and its options. */
record LookupCompiler(PluginOptions options, DictionarySources sources) {

  private static final int MAX_GRAMS = 9;

  Lookup compile() {
    // These tune data structures that the gateway does not build.
    options.skip("weightBuckets", "maxSurfaceFormsPerAnalyzedForm", "maxGraphExpansions");
    options.skip("minPrefixChars", "unicodeAware");
    String className = options.text("lookupImpl").orElse("JaspellLookupFactory");
    return switch (ClassNames.ofPlugIn(className).replaceFirst("Factory$", "")) {
      case "JaspellLookup", "TSTLookup" ->
          new Lookup.Prefix(Analyzers.KEYWORD, false, false, true, Optional.empty());
      case "FSTLookup" -> prefix(Analyzers.KEYWORD, false, Optional.empty());
      case "WFSTLookup" -> prefix(Analyzers.KEYWORD, true, Optional.empty());
      case "AnalyzingLookup" -> prefix(analyzers(), true, Optional.empty());
      case "FuzzyLookup" -> prefix(analyzers(), true, Optional.of(fuzziness()));
      case "AnalyzingInfixLookup" -> infix(Optional.empty());
      case "BlendedInfixLookup" -> infix(Optional.of(blending()));
      case "FreeTextLookup" ->
          new Lookup.FreeText(analyzers(), options.number("ngrams", 2, 1, MAX_GRAMS), separator());
      default -> throw new SchemaException("the lookupImpl " + className + " is not supported");
    };
  }

  /** The translated field type that analyzes values and what is typed, if one is named. */
  Optional<Element> type() {
    return options
        .text("suggestFreeTextAnalyzerFieldType")
        .or(() -> options.text("suggestAnalyzerFieldType"))
        .map(sources::type);
  }

  private Analyzers analyzers() {
    return sources.analyzers(
        type().orElseThrow(() -> new SchemaException("it has no suggestAnalyzerFieldType")));
  }

  private Lookup prefix(Analyzers analyzers, boolean byWeight, Optional<Lookup.Fuzziness> fuzzy) {
    return new Lookup.Prefix(
        analyzers,
        byWeight,
        options.flag("exactMatchFirst", true),
        options.flag("preserveSep", true),
        fuzzy);
  }

  private Lookup.Fuzziness fuzziness() {
    return new Lookup.Fuzziness(
        options.number("maxEdits", 1, 0, 2),
        options.flag("transpositions", true),
        options.number("nonFuzzyPrefix", 1, 0, Integer.MAX_VALUE),
        options.number("minFuzzyLength", 3, 0, Integer.MAX_VALUE));
  }

  private Lookup infix(Optional<Lookup.Blending> blending) {
    return new Lookup.Infix(
        analyzers(),
        options.flag("allTermsRequired", true),
        options.flag("highlight", true),
        blending);
  }

  private Lookup.Blending blending() {
    String written = options.text("blenderType").orElse("linear");
    String type =
        OptionValues.oneOf(
            "blenderType",
            written.replaceFirst("(?i)^position_", ""),
            List.of("linear", "reciprocal", "exponential_reciprocal"));
    Optional<Double> exponent =
        switch (type) {
          case "linear" -> Optional.empty();
          case "reciprocal" -> Optional.of(1.0);
          default -> Optional.of((double) options.decimal("exponent", 2));
        };
    return new Lookup.Blending(exponent, options.number("numFactor", 10, 1, Integer.MAX_VALUE));
  }

  /** A separator that is a space arrives empty, since the text of an element is stripped. */
  private String separator() {
    boolean given = options.unread().contains("separator");
    return options.text("separator").orElse(given ? " " : "\u001e");
  }
}
