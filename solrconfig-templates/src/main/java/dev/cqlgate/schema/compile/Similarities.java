package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.xml.Element;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Carries over a {@code <similarity>} that is one of Solr's own. */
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

  /** The parameters that a similarity cannot do without, and the values that Solr still has. */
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

  private Similarities() {}

  /** Empty where Solr's default must do, of which {@code changes} is then told. */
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
    for (Map.Entry<String, String> required :
        new TreeMap<>(REQUIRED.getOrDefault(name, Map.of())).entrySet()) {
      List<String> values = List.of(required.getValue().split(" "));
      if (similarity.children().stream()
          .noneMatch(own -> own.has("name", required.getKey()) && values.contains(own.text()))) {
        changes.accept(
            "dropped the similarity %s, whose %s is none of %s, so that scores are those of BM25"
                .formatted(className, required.getKey(), String.join(", ", values)));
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
