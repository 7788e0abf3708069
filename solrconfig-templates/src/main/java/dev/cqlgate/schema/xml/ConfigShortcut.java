package dev.cqlgate.schema.xml;

import dev.cqlgate.schema.SchemaException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** DSE's short names for settings in solrconfig.xml. */
public enum ConfigShortcut {
  AUTO_COMMIT_TIME("autoCommitTime", "updateHandler autoSoftCommit maxTime"),
  DEFAULT_QUERY_FIELD("defaultQueryField", "requestHandler=solr_query lst=defaults str=df"),
  DIRECTORY_FACTORY("directoryFactory", "directoryFactory @class"),
  DIRECTORY_FACTORY_CLASS("directoryFactoryClass", "directoryFactory @class"),
  FILTER_CACHE_HIGH("filterCacheHighWaterMark", "query filterCache @highWaterMarkMB"),
  FILTER_CACHE_LOW("filterCacheLowWaterMark", "query filterCache @lowWaterMarkMB"),
  MERGE_FACTOR("mergeFactor", "indexConfig mergeFactor"),
  MERGE_MAX_MERGE_COUNT("mergeMaxMergeCount", "indexConfig mergeScheduler int=maxMergeCount"),
  MERGE_MAX_THREAD_COUNT("mergeMaxThreadCount", "indexConfig mergeScheduler int=maxThreadCount"),
  RAM_BUFFER_SIZE("ramBufferSize", "indexConfig ramBufferSizeMB"),
  REALTIME("realtime", "indexConfig rt"),
  TYPE_MAPPING_VERSION("typeMappingVersion", "dseTypeMappingVersion");

  /** The root element of solrconfig.xml. */
  public static final String ROOT = "config";

  private final String written;
  private final String location;

  /**
   * In a location, {@code a=b} is the element a with the name b, and {@code @c} is an attribute.
   */
  ConfigShortcut(String written, String location) {
    this.written = written;
    this.location = location;
  }

  public static List<String> names() {
    return Stream.of(values()).map(ConfigShortcut::toString).toList();
  }

  /** The shortcut of this name, in any letter case. */
  public static Optional<ConfigShortcut> named(String typed) {
    return Stream.of(values()).filter(each -> each.written.equalsIgnoreCase(typed)).findFirst();
  }

  /** The element that holds the value. */
  public List<PathStep> path() {
    return Stream.of(location.split(" ", -1))
        .filter(step -> !step.startsWith("@"))
        .map(step -> step.split("=", -1))
        .map(
            parts -> parts.length == 1 ? PathStep.of(parts[0]) : PathStep.named(parts[0], parts[1]))
        .toList();
  }

  public Optional<String> valueIn(Element config) {
    return ElementPaths.find(config, path()).stream()
        .flatMap(at -> attribute().map(at::attribute).orElse(Optional.of(at.text())).stream())
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  /**
   * The config with this setting changed.
   *
   * @throws SchemaException if the value is not one that the shortcut takes
   */
  public Element set(Element config, String typed) {
    String value = checked(typed);
    return ElementPaths.change(
        config,
        path(),
        at -> attribute().map(name -> at.with(name, value)).orElse(at.withText(value)));
  }

  /** The config without this value. */
  public Element drop(Element config) {
    if (valueIn(config).isEmpty()) {
      throw new SchemaException(written + " is not set, so there is nothing to drop");
    }
    return attribute()
        .map(name -> ElementPaths.change(config, path(), at -> at.without(name)))
        .orElseGet(() -> ElementPaths.remove(config, path()));
  }

  private Optional<String> attribute() {
    int at = location.indexOf('@');
    return at < 0 ? Optional.empty() : Optional.of(location.substring(at + 1));
  }

  private String checked(String typed) {
    return switch (this) {
      case DEFAULT_QUERY_FIELD, DIRECTORY_FACTORY_CLASS -> typed;
      case DIRECTORY_FACTORY ->
          OptionValues.oneOf(written, typed, List.of("standard", "encrypted")).equals("standard")
              ? "solr.StandardDirectoryFactory"
              : "solr.EncryptedFSDirectoryFactory";
      case REALTIME -> String.valueOf(OptionValues.flag(written, typed));
      case TYPE_MAPPING_VERSION -> String.valueOf(OptionValues.number(written, typed, 0, 2));
      case AUTO_COMMIT_TIME,
          FILTER_CACHE_HIGH,
          FILTER_CACHE_LOW,
          MERGE_FACTOR,
          MERGE_MAX_MERGE_COUNT,
          MERGE_MAX_THREAD_COUNT,
          RAM_BUFFER_SIZE ->
          String.valueOf(OptionValues.number(written, typed, 1, Integer.MAX_VALUE));
    };
  }

  @Override
  public String toString() {
    return written;
  }
}
