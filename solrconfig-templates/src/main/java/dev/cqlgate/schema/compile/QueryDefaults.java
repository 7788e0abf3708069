package dev.cqlgate.schema.compile;

import dev.cqlgate.schema.SchemaException;
import dev.cqlgate.schema.xml.OptionValues;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.text.Spelling;
import java.util.List;
import java.util.Optional;

/** Finds the default field and operator, which either of the two files may name. */
record QueryDefaults(DeclaredSchema schema, DeclaredConfig config, CompileReport report) {

  Optional<String> field(List<BoundField> fields) {
    Optional<String> named = config.cqlDefault("df").or(schema::defaultField);
    if (schema.defaultField().isPresent()) {
      report.note(
          "defaultSearchField became the df of the solr_query handler, unless that names one.");
    }
    if (named.isPresent() && !isSearchable(named.get(), fields)) {
      throw new SchemaException(
          "The default field %s is not an indexed field of schema.xml.%s"
              .formatted(
                  named.get(),
                  Spelling.hint(named.get(), fields.stream().map(BoundField::name).toList())));
    }
    // Configs that were copied from Solr's example name a field "text" that the schema lacks.
    return named.or(() -> config.httpDefault("df").filter(name -> isSearchable(name, fields)));
  }

  String operator() {
    if (schema.defaultOperator().isPresent()) {
      report.note(
          "defaultOperator became the q.op of the solr_query handler, unless that names one.");
    }
    return config
        .cqlDefault("q.op")
        .or(schema::defaultOperator)
        .or(() -> config.httpDefault("q.op"))
        .map(operator -> OptionValues.oneOf("default operator", operator, List.of("AND", "OR")))
        .orElse("OR");
  }

  private boolean isSearchable(String name, List<BoundField> fields) {
    return schema
        .field(name)
        .filter(field -> field.isIndexed() && field.kind() != FieldKind.TUPLE)
        .filter(field -> fields.stream().map(BoundField::declared).anyMatch(field::equals))
        .isPresent();
  }
}
