package dev.cqlgate.solrapi.schema;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.CopyRule;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.solrapi.request.NameLists;
import dev.cqlgate.solrapi.request.NotFoundException;
import dev.cqlgate.solrapi.request.Parameters;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** Answers one request to {@code /schema} or a path below it, from the user's schema.xml. */
public final class SchemaReader {
  private static final Set<String> PARAMETERS =
      Set.of("showDefaults", "includeDynamic", "fl", "source.fl", "dest.fl");

  private final Parameters given;
  private final Declarations schema;
  private final SchemaElements elements;

  public SchemaReader(IndexSchema schema, Parameters given) {
    this.given = given;
    this.schema = new Declarations(schema);
    this.elements = new SchemaElements(this.schema, given.isOn("showDefaults"));
  }

  public static boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  /** Takes the path after {@code /schema}, without its first slash. */
  public NamedList<Object> read(String path) {
    String[] parts = path.split("/", 2);
    Map.Entry<String, Object> section =
        parts.length == 1 ? section(parts[0]) : element(parts[0], parts[1]);
    NamedList<Object> reply = new SimpleOrderedMap<>();
    reply.add(section.getKey(), section.getValue());
    return reply;
  }

  private Map.Entry<String, Object> section(String name) {
    return switch (name) {
      case "" -> Map.entry("schema", whole());
      case "name" -> Map.entry("name", schema.name());
      case "version" -> Map.entry("version", schema.version());
      case "uniquekey" -> Map.entry("uniqueKey", schema.uniqueKey());
      case "similarity" -> Map.entry("similarity", SchemaElements.plugin(similarity(schema)));
      case "fields" -> Map.entry("fields", fields());
      case "dynamicfields" -> Map.entry("dynamicFields", dynamicFields());
      case "fieldtypes" -> Map.entry("fieldTypes", types());
      case "copyfields" -> Map.entry("copyFields", copyFields());
      default -> throw noSuchPath(name);
    };
  }

  private Map.Entry<String, Object> element(String section, String name) {
    Optional<Map.Entry<String, Object>> found =
        switch (section) {
          case "fields" -> field(name).map(field -> Map.entry("field", field));
          case "dynamicfields" ->
              schema.dynamicFields().stream()
                  .filter(field -> Declarations.nameOf(field).equals(name))
                  .findFirst()
                  .map(field -> Map.entry("dynamicField", elements.field(name, field)));
          case "fieldtypes" ->
              Optional.ofNullable(schema.types().get(name))
                  .map(type -> Map.entry("fieldType", elements.type(type)));
          default -> Optional.empty();
        };
    return found.orElseThrow(() -> noSuchPath(section + "/" + name));
  }

  /** A map, as SolrJ expects here. */
  private Map<String, Object> whole() {
    Map<String, Object> whole = new LinkedHashMap<>();
    whole.put("name", schema.name());
    whole.put("version", schema.version());
    whole.put("uniqueKey", schema.uniqueKey());
    schema.similarity().ifPresent(own -> whole.put("similarity", SchemaElements.plugin(own)));
    whole.put("fieldTypes", types());
    whole.put("fields", fields());
    whole.put("dynamicFields", dynamicFields());
    whole.put("copyFields", copyFields());
    return whole;
  }

  static Element similarity(Declarations schema) {
    return schema
        .similarity()
        .orElse(
            Element.named("similarity")
                .with("class", "org.apache.solr.search.similarities.SchemaSimilarityFactory"));
  }

  private List<NamedList<Object>> types() {
    return schema.types().values().stream().map(elements::type).toList();
  }

  private List<NamedList<Object>> fields() {
    Collection<String> names =
        given.has("fl") ? NameLists.split(given.all("fl")) : schema.fields().keySet();
    List<NamedList<Object>> fields = new ArrayList<>();
    names.forEach(name -> field(name).ifPresent(fields::add));
    if (given.isOn("includeDynamic") && !given.has("fl")) {
      fields.addAll(dynamicFields());
    }
    return fields;
  }

  private Optional<NamedList<Object>> field(String name) {
    return schema
        .covering(name)
        .filter(field -> field.is("field") || given.isOn("includeDynamic"))
        .map(field -> elements.field(name, field));
  }

  private List<NamedList<Object>> dynamicFields() {
    Predicate<String> wanted = wanted("fl");
    return schema.dynamicFields().stream()
        .filter(field -> wanted.test(Declarations.nameOf(field)))
        .map(field -> elements.field(Declarations.nameOf(field), field))
        .toList();
  }

  private List<NamedList<Object>> copyFields() {
    Predicate<String> sources = wanted("source.fl");
    Predicate<String> destinations = wanted("dest.fl");
    return schema.copyRules().stream()
        .filter(rule -> sources.test(rule.source()) && destinations.test(rule.destination()))
        .sorted(
            Comparator.comparing((CopyRule rule) -> rule.source().contains("*"))
                .thenComparing(CopyRule::source)
                .thenComparing(CopyRule::destination))
        .map(SchemaElements::copyField)
        .toList();
  }

  private Predicate<String> wanted(String parameter) {
    return given.has(parameter)
        ? Set.copyOf(NameLists.split(given.all(parameter)))::contains
        : any -> true;
  }

  private static NotFoundException noSuchPath(String path) {
    return new NotFoundException(
        "The schema has no %s. GET /schema lists all that it has".formatted(quote(path)));
  }
}
