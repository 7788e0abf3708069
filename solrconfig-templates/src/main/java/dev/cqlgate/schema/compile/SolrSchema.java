package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.IndexResources;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.WordFolding;
import dev.cqlgate.schema.xml.XmlReader;
import dev.cqlgate.schema.xml.XmlWriter;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.text.DataFiles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the schema.xml that Solr gets: the fields of every document, then the index's own. */
final class SolrSchema {
  static final String BYTES_TYPE = DocumentFields.PREFIX + "bytes";
  static final String DOUBLE_TYPE = DocumentFields.PREFIX + "double";
  static final String FLAG_TYPE = DocumentFields.PREFIX + "flag";
  static final String LINES_TYPE = DocumentFields.PREFIX + "lines";
  static final String STRING_TYPE = DocumentFields.PREFIX + "string";
  static final String WORDS_TYPE = DocumentFields.PREFIX + "words";

  private static final Element TEMPLATE =
      XmlReader.read(
          IndexResources.SCHEMA, DataFiles.text(SolrSchema.class, IndexResources.SCHEMA));

  /**
   * Includes a few ignored lines from the jar of JTS, so that a Solr without that jar refuses the
   * schema by name. The field type itself would throw an Error there, which Solr never reports: the
   * creation of the collection would hang.
   */
  private static final Element REQUIRE_JTS =
      Element.named("include")
          .with("xmlns", "http://www.w3.org/2001/XInclude")
          .with("href", "META-INF/maven/org.locationtech.jts/jts-core/pom.properties")
          .with("parse", "text");

  private final Map<String, Element> types = new LinkedHashMap<>();
  private final Map<String, Element> fields = new LinkedHashMap<>();
  private final Map<String, FieldSignature> signatures = new LinkedHashMap<>();

  /** One of the types that every collection has. */
  static Element builtIn(String typeName) {
    return TEMPLATE.children("fieldType").stream()
        .filter(type -> type.has("name", typeName))
        .findFirst()
        .orElseThrow();
  }

  /** The type of the words of a string. It is declared only where a field has it. */
  static Element foldedWords() {
    return WordFolding.applyTo(builtIn(WORDS_TYPE))
        .with("name", DocumentFields.PREFIX + "folded_words");
  }

  /**
   * Adds a field, and its type if that is new.
   *
   * @param subject what users call it, as in "field age"
   * @param content a description that changes whenever the field gets other values
   */
  void add(Element field, Element type, String subject, String content) {
    String typeName = DeclaredSchema.nameOf(type);
    if (!TEMPLATE.nodes().contains(type)) {
      types.put(typeName, type);
    }
    String name = DeclaredSchema.nameOf(field);
    fields.put(name, field.with("type", typeName));
    signatures.put(name, FieldSignature.of(subject, field, type, content));
  }

  /**
   * Declares {@code _root_}. It is left out unless needed, because it adds a term to every
   * document.
   */
  void allowChildDocuments() {
    Element root = Element.named("field").with("name", DocumentFields.ROOT).with("stored", false);
    add(root, builtIn(STRING_TYPE), "the first field of a tuple or user type", "");
  }

  boolean isStored(String fieldName) {
    Element field = fields.get(fieldName);
    return field != null && field.has("stored", "true");
  }

  /** The signature of each Solr field, by name. */
  Map<String, FieldSignature> signatures() {
    return signatures;
  }

  String toXml() {
    Element schema = TEMPLATE.plus(List.copyOf(types.values())).plus(List.copyOf(fields.values()));
    if (types.values().stream().anyMatch(type -> type.has("spatialContextFactory", "JTS"))) {
      schema = schema.plus(REQUIRE_JTS);
    }
    boolean currencies =
        types.values().stream().anyMatch(type -> type.has("class", CurrencyFields.CLASS));
    return XmlWriter.write(
        PropertySubstitution.escape(
            currencies ? schema.plus(CurrencyFields.DECLARATIONS) : schema));
  }
}
