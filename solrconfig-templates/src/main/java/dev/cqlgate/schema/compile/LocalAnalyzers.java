package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.TextAnalysis;
import dev.cqlgate.schema.TextAnalysis.Trait;
import dev.cqlgate.schema.xml.Element;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharFilterFactory;
import org.apache.lucene.analysis.TokenFilterFactory;
import org.apache.lucene.analysis.TokenizerFactory;
import org.apache.lucene.analysis.custom.CustomAnalyzer;
import org.apache.lucene.util.ClasspathResourceLoader;
import org.apache.lucene.util.ResourceLoader;

/** Makes Lucene analyzers in the gateway from a translated field type. */
final class LocalAnalyzers {
  /**
   * Factories that add, join or drop terms. They are skipped, because they do not affect word
   * boundaries.
   */
  private static final Pattern SKIPPED_FACTORIES =
      Pattern.compile(
          ".*(Synonym|NGram|Shingle|CommonGrams|CompoundWord|MinHash|Fingerprint|Concatenate|Reverse"
              + "|PathHierarchy|Length|Count|Limit|KeepWord|Hunspell|PatternCapture|Phonetic|Metaphone"
              + "|BeiderMorse|Soundex).*");

  private static final Pattern DICTIONARY_FACTORIES =
      Pattern.compile(
          "solr\\.(Japanese|Korean|HMMChinese|ICUTokenizer|Morfologik|Stempel|Hunspell).*");
  private static final Pattern ICU_FACTORIES =
      Pattern.compile("solr\\.ICU(Folding|Normalizer2|Transform).*");

  /** The factories on the gateway's class path, by the names that Solr is given. */
  private static final Map<String, Class<?>> FACTORIES =
      Stream.<Stream<Class<?>>>of(
              CharFilterFactory.availableCharFilters().stream().map(CharFilterFactory::lookupClass),
              TokenizerFactory.availableTokenizers().stream().map(TokenizerFactory::lookupClass),
              TokenFilterFactory.availableTokenFilters().stream()
                  .map(TokenFilterFactory::lookupClass))
          .flatMap(classes -> classes)
          .collect(
              Collectors.toUnmodifiableMap(type -> "solr." + type.getSimpleName(), type -> type));

  private final SideFiles files;

  LocalAnalyzers(SideFiles files) {
    this.files = files;
  }

  /** The analyzers for queries on a field of this type. */
  TextAnalysis.Analyzers forQueries(Element type, boolean positions) {
    Element query = analyzer(type, "query").or(() -> type.child("analyzer")).orElseThrow();
    Optional<Element> multiterm = analyzer(type, "multiterm");
    Set<Trait> traits = traits(query);
    if (multiterm.isPresent() || query.attribute("class").isEmpty()) {
      traits.add(Trait.NORMALIZED_BY_SOLR);
    }
    if (!positions) {
      traits.add(Trait.NO_POSITIONS);
    }
    Analyzer splitter = wordAnalyzer(query);
    return new TextAnalysis.Analyzers(
        splitter, multiterm.map(this::wordAnalyzer).orElse(splitter), traits);
  }

  /**
   * The analyzer of a type with every step that the gateway has. ICU's folding, which it lacks, is
   * replaced by lower-casing and the folding of Latin letters.
   *
   * @param use {@code index} or {@code query}
   */
  Analyzer whole(Element type, String use) {
    Element analyzer = analyzer(type, use).or(() -> type.child("analyzer")).orElseThrow();
    if (analyzer.attribute("class").isPresent()) {
      return wordAnalyzer(analyzer);
    }
    List<Element> steps = new ArrayList<>();
    for (Element step : analyzer.children()) {
      if (isAvailable(step)) {
        steps.add(step);
      } else if (AnalysisFactories.is(step, "ICUFoldingFilter")) {
        steps.add(AnalysisFactories.step("LowerCaseFilter"));
        steps.add(AnalysisFactories.step("ASCIIFoldingFilter"));
      }
    }
    return chain(steps, type.attribute("positionIncrementGap").map(Integer::valueOf).orElse(0));
  }

  /** The {@link #whole} analyzer, if it is the same as Solr's. */
  Optional<Analyzer> complete(Element type, String use) {
    return missingSteps(type).isEmpty() ? Optional.of(whole(type, use)) : Optional.empty();
  }

  /** The classes of a type that {@link #whole} cannot run. */
  static List<String> missingSteps(Element type) {
    Set<String> missing = new TreeSet<>();
    for (Element analyzer : type.children("analyzer")) {
      analyzer
          .attribute("class")
          .filter(name -> !LanguageAnalyzers.isInGateway(name))
          .ifPresent(missing::add);
      analyzer.children().stream()
          .filter(step -> !isAvailable(step))
          .forEach(step -> missing.add(className(step)));
    }
    return List.copyOf(missing);
  }

  /**
   * Loads and runs each step that the gateway has, as Solr will.
   *
   * @throws SchemaException if a step rejects its arguments or its files
   */
  void verify(Element type) {
    for (Element analyzer : type.children("analyzer")) {
      for (Element step : analyzer.children()) {
        if (isAvailable(step)
            && step.attribute("tokenizerFactory").stream().allMatch(FACTORIES::containsKey)) {
          try (Analyzer alone = chain(List.of(step))) {
            alone.tokenStream("", "").close();
          } catch (IOException | RuntimeException e) {
            throw new SchemaException("Solr cannot load " + className(step) + ": " + reason(e), e);
          }
        }
      }
    }
  }

  private static Optional<Element> analyzer(Element type, String use) {
    return type.children("analyzer").stream().filter(each -> each.has("type", use)).findFirst();
  }

  private static Set<Trait> traits(Element analyzer) {
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    if (analyzer
        .attribute("class")
        .filter(name -> !LanguageAnalyzers.isInGateway(name))
        .isPresent()) {
      traits.add(Trait.DICTIONARY);
    }
    for (Element step : analyzer.children()) {
      if (DICTIONARY_FACTORIES.matcher(className(step)).matches()) {
        traits.add(Trait.DICTIONARY);
      } else if (ICU_FACTORIES.matcher(className(step)).matches()) {
        traits.add(Trait.ICU);
      } else if (AnalysisFactories.is(step, "SynonymFilter", "SynonymGraphFilter")) {
        traits.add(Trait.SYNONYMS);
      }
    }
    return traits;
  }

  private Analyzer wordAnalyzer(Element analyzer) {
    Optional<String> className = analyzer.attribute("class");
    if (className.isPresent()) {
      return LanguageAnalyzers.isInGateway(className.get())
          ? new Loader(files).newInstance(className.get(), Analyzer.class)
          : chain(
              List.of(
                  AnalysisFactories.step("CJKWidthFilter"),
                  AnalysisFactories.step("LowerCaseFilter")));
    }
    List<Element> steps = new ArrayList<>();
    for (Element step : analyzer.children()) {
      boolean applies = !SKIPPED_FACTORIES.matcher(className(step)).matches();
      if (applies && isAvailable(step)) {
        steps.add(step);
      } else if (!applies && step.is(AnalysisFactories.TOKENIZER)) {
        steps.add(AnalysisFactories.step("KeywordTokenizer"));
      }
    }
    return chain(steps);
  }

  private Analyzer chain(List<Element> steps) {
    return chain(steps, 0);
  }

  /** Builds an analyzer. It uses the standard tokenizer if the steps have none. */
  private Analyzer chain(List<Element> steps, int positionGap) {
    try {
      CustomAnalyzer.Builder chain = CustomAnalyzer.builder(new Loader(files));
      if (steps.stream().noneMatch(step -> step.is(AnalysisFactories.TOKENIZER))) {
        chain.withTokenizer("standard");
      }
      for (Element step : steps) {
        Class<?> factory = Objects.requireNonNull(FACTORIES.get(className(step)));
        Map<String, String> arguments = new HashMap<>(step.without("class").attributes());
        if (step.is(AnalysisFactories.TOKENIZER)) {
          chain.withTokenizer(factory.asSubclass(TokenizerFactory.class), arguments);
        } else if (step.is(AnalysisFactories.CHAR_FILTER)) {
          chain.addCharFilter(factory.asSubclass(CharFilterFactory.class), arguments);
        } else {
          chain.addTokenFilter(factory.asSubclass(TokenFilterFactory.class), arguments);
        }
      }
      return chain.withPositionIncrementGap(Math.max(0, positionGap)).build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isAvailable(Element step) {
    return FACTORIES.containsKey(className(step));
  }

  private static String className(Element step) {
    return step.attribute("class").orElseThrow();
  }

  private static String reason(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null ? String.valueOf(failure.getMessage()) : reason(cause);
  }

  /** Gives factories the files of the config set, and no others. */
  private record Loader(SideFiles files) implements ResourceLoader {
    @Override
    public InputStream openResource(String name) throws IOException {
      return new ByteArrayInputStream(
          files.copied().bytes(name).orElseThrow(() -> new FileNotFoundException(name)));
    }

    @Override
    public <T> Class<? extends T> findClass(String name, Class<T> expected) {
      Class<?> factory = FACTORIES.get(name);
      return factory == null
          ? new ClasspathResourceLoader(Analyzer.class.getClassLoader()).findClass(name, expected)
          : factory.asSubclass(expected);
    }
  }
}
