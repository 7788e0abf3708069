package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.FieldNames;
import dev.cqlgate.schema.xml.Element;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.SolrType;
import java.util.Optional;
import java.util.Set;

/**
 * A {@code <field>} or {@code <dynamicField>} of the user's schema, with its {@code <fieldType>}.
 *
 * @param name for a dynamic field, its pattern
 */
record DeclaredField(String name, Element xml, Element type, SolrType solrType) {

  /** Internal fields of Solr and DSE, which existing schemas often declare. */
  private static final Set<String> INTERNAL_NAMES =
      Set.of(
          "_docBoost",
          "_dynFld",
          "_nest_path_",
          "_partitionKey",
          "_root_",
          "_token_long",
          "_ttl_expire",
          "_uniqueKey",
          "_version_",
          "solr_query");

  boolean isInternal() {
    return INTERNAL_NAMES.contains(name);
  }

  boolean isDynamic() {
    return xml.is("dynamicField");
  }

  FieldKind kind() {
    return solrType.kind();
  }

  /** The name without its star. */
  String stem() {
    return isDynamic() ? name.replace("*", "") : name;
  }

  /** Whether this declaration makes a field of that name. */
  boolean covers(String fieldName) {
    return isDynamic() ? FieldNames.matches(name, fieldName) : name.equals(fieldName);
  }

  /** A property of the field, or else of its type. */
  Optional<Boolean> flag(String property) {
    return xml.attribute(property)
        .or(() -> type.attribute(property))
        .map(value -> OptionValues.flag(property + " of field " + name, value));
  }

  boolean isIndexed() {
    return flag("indexed").orElse(true);
  }

  boolean isStored() {
    return flag("stored").orElse(true);
  }

  Optional<String> defaultValue() {
    return isDynamic() || asksForNewUuids() ? Optional.empty() : xml.attribute("default");
  }

  /**
   * Whether the default is NEW. Solr would generate a random UUID, which the row would not have.
   */
  boolean asksForNewUuids() {
    return kind() == FieldKind.UUID && xml.has("default", "NEW");
  }
}
