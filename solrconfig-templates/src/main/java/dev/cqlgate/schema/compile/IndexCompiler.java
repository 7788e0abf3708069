package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexConfig;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.schema.handler.DeclaredComponent;
import dev.cqlgate.schema.handler.DeclaredHandlers;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.types.TableShape;
import dev.cqlgate.types.TypeMapping;
import dev.cqlgate.types.text.TextFiles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Turns a user's schema.xml, solrconfig.xml and the files that they refer to into an index for one
 * table.
 */
public final class IndexCompiler {
  private final Function<String, Optional<byte[]>> files;
  private final CompileReport report = new CompileReport();
  private final DeclaredConfig config;
  private final DeclaredSchema schema;
  private final TypeMapping mapping;

  /** Reads the two XML files. The files that they refer to are read when needed. */
  IndexCompiler(Function<String, Optional<byte[]>> files, TypeMapping fallback) {
    this.files = files;
    this.config = new DeclaredConfig(files.apply(IndexResources.CONFIG).map(TextFiles::decode));
    this.mapping = config.mapping(fallback);
    byte[] schemaFile =
        files
            .apply(IndexResources.SCHEMA)
            .orElseThrow(
                () ->
                    new SchemaException(
                        "There is no schema.xml. Upload one, or have it made with generateResources=true"));
    this.schema = new DeclaredSchema(TextFiles.decode(schemaFile), report);
  }

  /**
   * Checks and translates the files.
   *
   * @param fallback the mapping version, unless solrconfig.xml names one
   * @throws SchemaException if no index can be made of them
   */
  public static CompiledIndex compile(
      TableShape table, IndexResources resources, TypeMapping fallback) {
    return new IndexCompiler(resources::bytes, fallback).compile(table);
  }

  DeclaredSchema schema() {
    return schema;
  }

  TypeMapping mapping() {
    return mapping;
  }

  /** The warnings and notes so far. */
  List<String> messages() {
    return report.all();
  }

  CompiledIndex compile(TableShape table) {
    DroppedConfigReporter.report(config, report);
    config.checkSupported();
    SideFiles sideFiles = new SideFiles(files);
    Map<Element, Element> types = translatedTypes(sideFiles);
    List<BoundField> bound = new FieldBinder(schema, table, mapping, report).bind();
    if (schema.keyNames().size() > 1) {
      report.note("The composite uniqueKey became one hidden id.");
    }

    SolrSchema solr = new SolrSchema();
    StoredColumns stored = new StoredColumns(solr);
    List<IndexField> fields = new ArrayList<>();
    Map<String, String> defaultValues = new HashMap<>();
    for (BoundField field : bound) {
      Element type = Optional.ofNullable(types.get(field.declared().type())).orElseThrow();
      IndexField planned = new FieldPlanner(field, type, solr, sideFiles, report).plan();
      fields.add(planned);
      stored.add(field, planned);
      // Its report is discarded, because it would repeat that of the map's dynamic field.
      MapValuesField.forDynamicField(field)
          .filter(values -> fields.stream().noneMatch(other -> other.name().equals(values.name())))
          .ifPresent(
              values ->
                  fields.add(
                      new FieldPlanner(values, type, solr, sideFiles, new CompileReport()).plan()));
      field.declared().defaultValue().ifPresent(value -> defaultValues.put(field.name(), value));
    }

    QueryDefaults defaults = new QueryDefaults(schema, config, report);
    IndexConfig indexConfig =
        new IndexConfig(
            mapping,
            defaults.field(bound),
            defaults.operator(),
            config.commitTime(report),
            schema.allowsJoins());
    IndexSchema fieldsOnly =
        new IndexSchema(
            table, indexConfig, fields, schema.copyRules(), stored.byColumn(), defaultValues);
    IndexSchema index =
        fieldsOnly.withDeclaration(schema.toXml()).withHandlers(handlers(fieldsOnly, bound, solr));
    if (table.columns().stream()
        .anyMatch(
            column -> index.isSearchable(column.name()) && ValuePath.of(column).holdsTuples())) {
      solr.allowChildDocuments();
    }
    IndexResources configSet =
        sideFiles
            .copied()
            .with(IndexResources.SCHEMA, solr.toXml())
            .with(IndexResources.CONFIG, SolrConfig.toXml(index, config));
    return new CompiledIndex(index, configSet, report.warnings(), bound, solr.signatures());
  }

  private DeclaredHandlers handlers(IndexSchema index, List<BoundField> bound, SolrSchema solr) {
    DictionarySources sources = new DictionarySources(index, schema, files, report);
    SuggesterCompiler suggesters = new SuggesterCompiler(sources, bound, solr);
    SpellCheckerCompiler checkers = new SpellCheckerCompiler(sources, suggesters);
    Map<String, DeclaredComponent> components =
        new ComponentCompiler(suggesters, checkers, report).compile(config.root());
    return new DeclaredHandlers(
        new HandlerCompiler(config.root(), index, components, report).compile(),
        components,
        checkers.forFields());
  }

  /** Loads the text types as Solr will. This is too slow to do at every compilation. */
  void verifyTextTypes() {
    SideFiles sideFiles = new SideFiles(files);
    LocalAnalyzers analyzers = new LocalAnalyzers(sideFiles);
    translatedTypes(sideFiles)
        .forEach(
            (declared, type) ->
                DeclaredSchema.withTypeInErrors(
                    declared,
                    () -> {
                      analyzers.verify(type);
                      type.child("similarity").ifPresent(Similarities::verify);
                      return type;
                    }));
  }

  /** The translation of each type that a field uses. The others are only checked. */
  private Map<Element, Element> translatedTypes(SideFiles sideFiles) {
    Map<Element, Element> translated = new HashMap<>();
    List<String> unused = new ArrayList<>();
    for (Element type : schema.types()) {
      if (schema.fields().stream().anyMatch(field -> field.type().equals(type))) {
        translated.put(
            type,
            DeclaredSchema.withTypeInErrors(
                type, () -> new TypeTranslator(type, schema, sideFiles, report).translate()));
      } else if (!config.namesType(DeclaredSchema.nameOf(type))) {
        unused.add(DeclaredSchema.nameOf(type));
        DeclaredSchema.withTypeInErrors(type, () -> unsupportedReason(type))
            .ifPresent(
                reason ->
                    report.warn(
                        "Dropped the unused field type %s, which no field could use: %s."
                            .formatted(DeclaredSchema.nameOf(type), reason)));
      }
    }
    if (!unused.isEmpty()) {
      report.note("Dropped the field types that no field uses: " + String.join(", ", unused) + ".");
    }
    return translated;
  }

  private Optional<String> unsupportedReason(Element type) {
    try {
      new TypeTranslator(type, schema, new SideFiles(files), new CompileReport()).translate();
      return Optional.empty();
    } catch (UnsupportedTypeException e) {
      return Optional.ofNullable(e.getMessage());
    }
  }
}
