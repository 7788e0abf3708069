package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.types.SolrType;
import dev.cqlgate.types.text.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Resolves the class names in users' XML. Solr only gets names from a fixed list, never the user's
 * text.
 */
final class ClassNames {
  private static final List<String> KNOWN_PACKAGES =
      List.of("solr.", "org.apache.solr.", "org.apache.lucene.");

  private static final String DSE_PACKAGE = "com.datastax.bdp.";

  /** Field types of Solr and DSE that no column of Apache Cassandra can be indexed as. */
  private static final Set<String> UNSUPPORTED_TYPES =
      Set.of(
          "CurrencyFieldType",
          "DenseVectorField",
          "NestPathField",
          "PreAnalyzedField",
          "RankField");

  private ClassNames() {}

  /** The name without its package, for a class of Solr, Lucene or DSE. */
  static String simple(String className) {
    if (!isKnown(className)) {
      throw new UnsupportedTypeException(
          "the class "
              + className
              + " is not part of Solr, and custom classes are not loaded. Use Solr's own instead");
    }
    return className.substring(className.lastIndexOf('.') + 1);
  }

  /** Like {@link #simple}, but a custom class keeps its package, and so matches no known name. */
  static String ofPlugIn(String className) {
    return isKnown(className) ? simple(className) : className;
  }

  private static boolean isKnown(String className) {
    return !className.contains(".")
        || className.startsWith(DSE_PACKAGE)
        || KNOWN_PACKAGES.stream().anyMatch(className::startsWith);
  }

  /** The row of the mapping table for a {@code <fieldType>}. */
  static SolrType solrType(Element type) {
    String className =
        type.attribute("class")
            .orElseThrow(
                () ->
                    new SchemaException("it has no class. Add one, as in class=\"solr.StrField\""));
    String simple = simple(className);
    String name = simple.equals("TrieField") ? simple + "(" + trieKind(type) + ")" : simple;
    return SolrType.named(name).orElseThrow(() -> unknownType(className, name));
  }

  private static String trieKind(Element type) {
    String kind = type.attribute("type").orElse("integer").toLowerCase(Locale.ROOT);
    return kind.equals("int") ? "integer" : kind;
  }

  private static RuntimeException unknownType(String className, String name) {
    if (UNSUPPORTED_TYPES.contains(name) || className.startsWith(DSE_PACKAGE)) {
      return new UnsupportedTypeException(
          "the class "
              + className
              + " has no type mapping. Use another field type, such as solr.StrField");
    }
    List<String> names = SolrType.all().stream().map(SolrType::name).toList();
    return new SchemaException(
        "%s is not a field type of Solr or DSE.%s"
            .formatted(name.contains("(") ? name : className, Spelling.hint(name, names)));
  }
}
