package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import java.util.Set;

/** Chooses the Solr field that a function reads when it names a user's field. */
final class FunctionFields {

  private static final Set<FieldKind> TEXTUAL =
      Set.of(
          FieldKind.WORDS,
          FieldKind.STRING,
          FieldKind.LOWER_CASE_STRING,
          FieldKind.TIME,
          FieldKind.UUID,
          FieldKind.INET,
          FieldKind.BLOB);

  /** The functions that can take a text. The empty name stands for a field on its own. */
  private static final Set<String> TEXT_FUNCTIONS =
      Set.of(
          "", "and", "concat", "def", "eq", "exists", "ghhsin", "gt", "gte", "if", "lt", "lte",
          "not", "or", "strdist", "top", "xor");

  private final FieldResolver fields;

  FunctionFields(FieldResolver fields) {
    this.fields = fields;
  }

  /** The Solr field whose value a function gets. */
  String value(String name, String function) {
    IndexField field = fields.declared(name);
    boolean numberAsText = QueryLiterals.isNumberAsText(field);
    if (numberAsText && !function.equals("exists")) {
      throw refused(
          field,
          function,
          "Solr holds it as text. Sort by the column itself, or keep the number in a double column too");
    } else if (TEXTUAL.contains(field.kind()) && !TEXT_FUNCTIONS.contains(function)) {
      throw refused(field, function, "it is no number in the index");
    }
    // For these kinds the LUCENE field holds words or several notations, not one value.
    FieldRole role =
        switch (field.kind()) {
          case WORDS, LOWER_CASE_STRING, DECIMAL, VARINT -> FieldRole.SORT;
          case INET -> FieldRole.FACET;
          default -> FieldRole.LUCENE;
        };
    return field.as(role).map(SolrField::name).orElse(field.solrName());
  }

  /** The Solr field and the term for a function such as termfreq. */
  List<String> term(String name, String typed) {
    IndexField field = fields.declared(name);
    return QueryLiterals.isNumberAsText(field)
        ? List.of(FieldResolver.ordered(field).name(), QueryLiterals.inOrder(field, fields, typed))
        : List.of(field.solrName(), QueryLiterals.term(field, typed));
  }

  /**
   * Writes {@code ord} or {@code rord}. Solr has no ordinals for numeric doc values, so for a
   * number the ordinal is estimated by scaling the value between the minimum and the maximum.
   */
  String ordinal(String name, String function) {
    IndexField field = fields.declared(name);
    String solrName = FieldResolver.require(field, FieldRole.SORT, function + "()").name();
    if (!field.kind().isNumeric()) {
      return function + "(" + solrName + ")";
    }
    String value = FunctionRewriter.fieldValue(solrName);
    boolean reverse = function.equals("rord");
    // Functions compute in floats, which are far more precise for a recent age than for an epoch
    // time.
    boolean byAge = field.kind() == FieldKind.TIMESTAMP;
    String share =
        "scale(%s,%s)"
            .formatted(byAge ? "ms(NOW," + value + ")" : value, reverse == byAge ? "0,1" : "1,0");
    return "if(exists(%s),product(%s,sub(numdocs(),1)),%s)"
        .formatted(value, share, reverse ? "numdocs()" : "-1");
  }

  private InvalidSearchException refused(IndexField field, String function, String reason) {
    return new InvalidSearchException(
        "%s cannot compute with %s, which is of type %s: %s"
            .formatted(
                function.isEmpty() ? "A function" : function + "()",
                quote(field.name()),
                fields.valueType(field).asCql(false, true),
                reason));
  }
}
