package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.FieldKind;
import java.util.List;
import java.util.Set;

/** Chooses the Solr field that a function reads for one of the user's. */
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
  private static final Set<String> OF_TEXTS =
      Set.of(
          "", "and", "concat", "def", "eq", "exists", "ghhsin", "gt", "gte", "if", "lt", "lte",
          "not", "or", "strdist", "top", "xor");

  private final Fields fields;

  FunctionFields(Fields fields) {
    this.fields = fields;
  }

  /** The Solr field whose value a function gets. */
  String value(String name, String function) {
    IndexField field = fields.declared(name);
    boolean writtenOut = Literals.isWrittenOutNumber(field);
    if (writtenOut && !function.equals("exists")) {
      throw refused(
          field,
          function,
          "Solr holds it as text. Sort by the column itself, or keep the number in a double column too");
    } else if (TEXTUAL.contains(field.kind()) && !OF_TEXTS.contains(function)) {
      throw refused(field, function, "it is no number in the index");
    }
    // The field for queries holds words, or several spellings of a value.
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
    return Literals.isWrittenOutNumber(field)
        ? List.of(Fields.ordered(field).name(), Literals.inOrder(field, fields, typed))
        : List.of(field.solrName(), Literals.term(field, typed));
  }

  /**
   * {@code ord} or {@code rord}. Solr cannot count the values of a number with doc values, so there
   * the place is estimated from where the value lies between the least and the greatest.
   */
  String ordinal(String name, String function) {
    IndexField field = fields.declared(name);
    String solrName = Fields.require(field, FieldRole.SORT, function + "()").name();
    if (!field.kind().isNumeric()) {
      return function + "(" + solrName + ")";
    }
    String value = FunctionRewriter.fieldValue(solrName);
    boolean reverse = function.equals("rord");
    // Functions compute in floats, which tell recent ages apart far better than instants.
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
