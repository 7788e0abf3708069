package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Translates a {@code <similarity>}. Only Solr's own classes are kept. */
final class Similarities {
  private static final List<String> KNOWN =
      List.of(
          "BM25",
          "Boolean",
          "Classic",
          "DFI",
          "DFR",
          "IB",
          "LMDirichlet",
          "LMJelinekMercer",
          "SweetSpot");

  private static final String NORMALIZATIONS = "H1 H2 H3 Z none";

  /** The required parameters of each similarity, with the values that Solr still supports. */
  private static final Map<String, Map<String, String>> REQUIRED =
      Map.of(
          "DFR",
              Map.of(
                  "basicModel",
                  "G I(F) I(n) I(ne)",
                  "afterEffect",
                  "B L",
                  "normalization",
                  NORMALIZATIONS),
          "IB",
              Map.of("distribution", "LL SPL", "lambda", "DF TTF", "normalization", NORMALIZATIONS),
          "DFI", Map.of("independenceMeasure", "ChiSquared Standardized Saturated"));

  private static final Set<String> REMOVED_MODELS =
      Set.of("basicModel Be", "basicModel D", "basicModel P", "afterEffect none");

  private Similarities() {}

  /**
   * Checks a translated similarity as Solr will.
   *
   * @throws SchemaException if it lacks a parameter, or has a value that Solr does not know
   */
  static void verify(Element similarity) {
    String className = similarity.attribute("class").orElseThrow();
    Map<String, String> required =
        REQUIRED.getOrDefault(className.replaceAll("^solr\\.|SimilarityFactory$", ""), Map.of());
    new TreeMap<>(required)
        .forEach(
            (parameter, choices) -> {
              List<String> values = List.of(choices.split(" "));
              if (similarity.children().stream()
                  .noneMatch(own -> own.has("name", parameter) && values.contains(own.text()))) {
                throw new SchemaException(
                    "%s needs the parameter %s, with one of %s"
                        .formatted(className, parameter, String.join(", ", values)));
              }
            });
  }

  /**
   * The translated similarity. Empty if Solr's default is used instead, which is reported to {@code
   * changes}.
   */
  static Optional<Element> translate(Element similarity, Consumer<String> changes) {
    String className = similarity.attribute("class").orElse("");
    String name =
        className
            .replaceFirst("^(solr|org\\.apache\\.(solr|lucene)\\.[a-z.]+)\\.", "")
            .replaceFirst("Similarity(Factory)?$", "")
            .replace("Default", "Classic");
    if (!KNOWN.contains(name)) {
      changes.accept("dropped the similarity " + className + ", so that scores are those of BM25");
      return Optional.empty();
    }
    for (Element own : similarity.children()) {
      if (name.equals("DFR")
          && REMOVED_MODELS.contains(own.attribute("name").orElse("") + " " + own.text())) {
        changes.accept(
            "dropped the similarity %s, whose %s %s is gone from Solr, so that scores are those of BM25"
                .formatted(className, DeclaredSchema.nameOf(own), own.text()));
        return Optional.empty();
      }
    }
    List<Element> parameters =
        similarity.children().stream()
            .map(
                own ->
                    Element.named(own.name())
                        .with("name", DeclaredSchema.nameOf(own))
                        .withText(own.text()))
            .toList();
    return Optional.of(
        Element.named("similarity")
            .with("class", "solr." + name + "SimilarityFactory")
            .plus(parameters));
  }
}
