package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexConfig;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.ConfigShortcut;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.ElementPaths;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.schema.xml.PathStep;
import dev.cqlgate.schema.xml.XmlReader;
import dev.cqlgate.types.TypeMapping;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the supported settings from a user's solrconfig.xml. None of its XML reaches Solr. */
final class DeclaredConfig {
  static final String CQL_HANDLER = "solr_query";
  static final List<PathStep> MAX_CLAUSES =
      List.of(PathStep.of("query"), PathStep.of("maxBooleanClauses"));

  /** The Lucene settings that are passed on to Solr. */
  static final List<ConfigShortcut> TUNING =
      List.of(
          ConfigShortcut.RAM_BUFFER_SIZE,
          ConfigShortcut.MERGE_MAX_MERGE_COUNT,
          ConfigShortcut.MERGE_MAX_THREAD_COUNT);

  private final Element root;

  /** Parses the file. Without one, every setting has its default. */
  DeclaredConfig(Optional<String> text) {
    this.root =
        text.map(xml -> XmlReader.read(IndexResources.CONFIG, xml, ConfigShortcut.ROOT))
            .map(PropertySubstitution::resolve)
            .orElse(Element.named(ConfigShortcut.ROOT));
  }

  Element root() {
    return root;
  }

  TypeMapping mapping(TypeMapping fallback) {
    List<Element> named = ElementPaths.find(root, ConfigShortcut.TYPE_MAPPING_VERSION.path());
    if (named.stream().map(Element::text).distinct().count() > 1) {
      throw new SchemaException("solrconfig.xml has more than one dseTypeMappingVersion. Keep one");
    }
    return named.stream()
        .findFirst()
        .map(
            version ->
                TypeMapping.of(OptionValues.number("dseTypeMappingVersion", version.text(), 0, 2)))
        .orElse(fallback);
  }

  boolean isForced() {
    return ElementPaths.find(root, ConfigShortcut.TYPE_MAPPING_VERSION.path()).stream()
        .flatMap(version -> version.attribute("force").stream())
        .anyMatch(force -> OptionValues.flag("force of dseTypeMappingVersion", force));
  }

  Duration commitTime(CompileReport report) {
    Optional<Integer> millis =
        ConfigShortcut.AUTO_COMMIT_TIME
            .valueIn(root)
            .map(
                value ->
                    OptionValues.number("maxTime of autoSoftCommit", value, -1, Integer.MAX_VALUE));
    if (millis.filter(value -> value <= 0).isPresent()) {
      report.warn(
          "autoSoftCommit was off, so writes would never be found: it is now %d ms."
              .formatted(IndexConfig.DEFAULT_COMMIT_TIME.toMillis()));
    }
    return millis
        .filter(value -> value > 0)
        .map(Duration::ofMillis)
        .orElse(IndexConfig.DEFAULT_COMMIT_TIME);
  }

  Optional<String> valueAt(List<PathStep> path) {
    return ElementPaths.find(root, path).stream().map(Element::text).findFirst();
  }

  /** A default parameter of the handler that served CQL searches. */
  Optional<String> cqlDefault(String parameter) {
    return parameter(
        root.children("requestHandler").stream().filter(own -> own.has("name", CQL_HANDLER)),
        parameter);
  }

  /**
   * A default parameter of the handler that served HTTP searches, which older releases used for CQL
   * too.
   */
  Optional<String> httpDefault(String parameter) {
    Stream<Element> handlers =
        root.children("requestHandler").stream()
            .filter(
                own ->
                    own.has("default", "true")
                        || own.has("name", "search")
                        || own.has("name", "/select"));
    return parameter(Stream.concat(handlers, root.children("initParams").stream()), parameter);
  }

  /** Whether a suggester or a spell checker names a field type. */
  boolean namesType(String type) {
    return root.children("searchComponent").stream()
        .flatMap(component -> Stream.concat(Stream.of(component), component.children().stream()))
        .flatMap(list -> list.children().stream())
        .filter(option -> option.attribute("name").orElse("").matches(".*[fF]ieldType"))
        .anyMatch(option -> option.text().equals(type));
  }

  /** Rejects settings that it would be unsafe to ignore. */
  void checkSupported() {
    if (ConfigShortcut.DIRECTORY_FACTORY
        .valueIn(root)
        .filter(name -> name.contains("Encrypted"))
        .isPresent()) {
      throw new SchemaException(
          "The directoryFactory asks for an encrypted index, which Solr cannot keep. Encrypt the"
              + " disks of the Solr nodes, and set directoryFactory to 'standard'");
    }
  }

  private static Optional<String> parameter(Stream<Element> handlers, String name) {
    return handlers
        .flatMap(handler -> handler.children("lst").stream())
        .filter(list -> list.has("name", "defaults") || list.has("name", "invariants"))
        .flatMap(list -> list.children().stream())
        .filter(value -> value.has("name", name) && !value.text().isEmpty())
        .map(Element::text)
        .findFirst();
  }
}
