package dev.cqlgate.schema.generate;

import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.SchemaLayout;
import dev.cqlgate.schema.xml.WordFolding;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.SolrType;
import java.util.List;
import java.util.Optional;

/**
 * The field types of generated schemas, each named after its class. DSE 5.1 generated a TextField
 * for text and DSE 6 a StrField, and scripts written for either expect that type to exist and the
 * other name to be free.
 */
public final class GeneratedTypes {
  private static final String SOLR_PACKAGE = "org.apache.solr.schema.";
  private static final String DSE_PACKAGE = "com.datastax.bdp.search.solr.core.types.";
  private static final String WORDS = "TextField";
  private static final String WORDS_RENAMED = "GeneratedTextField";
  private static final Element WORD_ANALYZER =
      Element.named("analyzer")
          .plus(Element.named("tokenizer").with("class", "solr.StandardTokenizerFactory"))
          .plus(Element.named("filter").with("class", "solr.LowerCaseFilterFactory"));

  private GeneratedTypes() {}

  static Element definition(SolrType type) {
    Element definition =
        Element.named("fieldType")
            .with("name", type.name())
            .with("class", (type.isOfDse() ? DSE_PACKAGE : SOLR_PACKAGE) + type.name());
    return type.kind() == FieldKind.WORDS
        ? definition.with(WordFolding.ATTRIBUTE, true).plus(WORD_ANALYZER)
        : definition;
  }

  /**
   * The definition of StrField or TextField, where a field has that type and the schema lacks it.
   */
  public static Optional<Element> missingFrom(Element schema) {
    return List.of("StrField", WORDS).stream()
        .filter(
            name -> SchemaLayout.fields(schema).stream().anyMatch(field -> field.has("type", name)))
        .filter(
            name -> SchemaLayout.types(schema).stream().noneMatch(type -> type.has("name", name)))
        .findFirst()
        .flatMap(SolrType::named)
        .map(GeneratedTypes::definition);
  }

  /**
   * Renames the generated TextField if the type that is being added has that name. The fields that
   * used it keep their analysis.
   */
  public static Element renameConflictingType(Element added, Element schema) {
    List<Element> types = SchemaLayout.types(schema);
    Element generated = definition(SolrType.named(WORDS).orElseThrow());
    boolean conflicts =
        added.is("fieldType")
            && added.has("name", WORDS)
            && (types.contains(generated)
                || types.contains(generated.without(WordFolding.ATTRIBUTE)))
            && types.stream().noneMatch(type -> type.has("name", WORDS_RENAMED));
    return conflicts ? renamed(schema) : schema;
  }

  private static Element renamed(Element element) {
    String attribute = element.is("fieldType") ? "name" : "type";
    return element.has(attribute, WORDS)
        ? element.with(attribute, WORDS_RENAMED)
        : element.withNodes(element.nodes().stream().map(GeneratedTypes::renamed).toList());
  }
}
