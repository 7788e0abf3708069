package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.handler.Lookup;
import dev.cqlgate.schema.handler.TermAnalyzer;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.FieldKind;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The fields, field types and files that suggesters and spell checkers name. A method throws a
 * {@link SchemaException} with a clause that says what is wrong with the name.
 */
final class DictionarySources {

  /** The gateway holds a file of words, and goes through it for each request. */
  private static final int MAX_LINES = 100_000;

  private static final Set<FieldKind> TEXT_KINDS =
      Set.of(FieldKind.WORDS, FieldKind.STRING, FieldKind.LOWER_CASE_STRING);

  private final IndexSchema index;
  private final DeclaredSchema schema;
  private final CompileReport report;
  private final Map<Element, Element> translations = new HashMap<>();

  /** Not those of the config set, since Solr needs none of these files. */
  private final SideFiles files;

  DictionarySources(
      IndexSchema index,
      DeclaredSchema schema,
      Function<String, Optional<byte[]>> files,
      CompileReport report) {
    this.index = index;
    this.schema = schema;
    this.files = new SideFiles(files);
    this.report = report;
  }

  IndexSchema index() {
    return index;
  }

  /** A field whose values the indexer reads. */
  IndexField field(String name) {
    IndexField field =
        index
            .field(name)
            .filter(found -> found.kind() != FieldKind.TUPLE && isDeclared(found))
            .orElseThrow(() -> new SchemaException("schema.xml has no field " + name));
    if (!index.columns().stream().map(Column::name).toList().containsAll(field.columns())) {
      throw new SchemaException("the field " + name + " is not indexed");
    }
    return field;
  }

  /** False for a field that the gateway adds, such as that of a map's values. */
  boolean isDeclared(IndexField field) {
    return schema.field(field.name()).isPresent();
  }

  /** A field whose terms are texts. */
  IndexField textField(String name) {
    IndexField field = field(name);
    if (!field.searchable() || !TEXT_KINDS.contains(field.kind())) {
      throw new SchemaException("the field " + name + " is not an indexed text or string");
    }
    return field;
  }

  Optional<Element> findType(String name) {
    return schema.types().stream().filter(type -> type.has("name", name)).findFirst();
  }

  /** A field type as Solr would get it, whether or not a field has it. */
  Element type(String name) {
    return translated(
        findType(name)
            .orElseThrow(() -> new SchemaException("schema.xml has no field type " + name)));
  }

  Element typeOf(IndexField field) {
    return translated(schema.field(field.name()).orElseThrow().type());
  }

  /** The analyzer that a translated type has for queries, to be made at first use. */
  TermAnalyzer queryAnalyzer(Element type) {
    return analyzer(type, "query");
  }

  /** The analyzers of a translated type. They are tried at once, since indexing may run them. */
  Lookup.Analyzers analyzers(Element type) {
    Lookup.Analyzers both = new Lookup.Analyzers(analyzer(type, "index"), queryAnalyzer(type));
    try {
      both.index().terms("");
      both.query().terms("");
    } catch (RuntimeException e) {
      throw new SchemaException(
          "the field type %s cannot be loaded: %s"
              .formatted(DeclaredSchema.nameOf(type), e.getMessage()),
          e);
    }
    List<String> missing = LocalAnalyzers.missingSteps(type);
    if (!missing.isEmpty()) {
      report.warn(
          "Suggesters and spell checkers run the field type %s without %s, which the gateway lacks."
              .formatted(DeclaredSchema.nameOf(type), String.join(", ", missing)));
    }
    return both;
  }

  /** The lines of an uploaded file that are not blank. */
  List<String> lines(String name) {
    String copy = files.text(name);
    List<String> lines =
        new String(files.copied().bytes(copy).orElseThrow(), StandardCharsets.UTF_8)
            .lines()
            .filter(line -> !line.isBlank())
            .toList();
    if (lines.size() > MAX_LINES) {
      throw new SchemaException(
          "the file %s has more than %d lines. Put them in a table with an index of its own"
              .formatted(name, MAX_LINES));
    }
    return lines;
  }

  private Element translated(Element type) {
    return translations.computeIfAbsent(
        type, absent -> new TypeTranslator(type, schema, files, new CompileReport()).translate());
  }

  private TermAnalyzer analyzer(Element type, String use) {
    // A local copy, so that the long-lived supplier does not retain this object.
    SideFiles resources = files;
    return type.child("analyzer").isEmpty()
        ? TermAnalyzer.KEYWORD
        : new TermAnalyzer(() -> new LocalAnalyzers(resources).whole(type, use));
  }
}
