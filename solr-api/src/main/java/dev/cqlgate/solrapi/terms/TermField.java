package dev.cqlgate.solrapi.terms;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.FieldKind;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.Optional;
import org.apache.lucene.util.BytesRef;

/** A user's field, and the Solr field that has each of its terms once, in the user's notation. */
public record TermField(IndexField field, String solrName) {
  /** Empty for a field without such terms, such as one of shapes. It records no use. */
  public static Optional<TermField> find(IndexField field) {
    return field
        .as(field.kind() == FieldKind.WORDS ? FieldRole.WORDS : FieldRole.FACET)
        .map(solr -> new TermField(field, solr.name()));
  }

  static TermField require(IndexField field) {
    return find(field)
        .orElseThrow(
            () ->
                new InvalidSearchException(
                    "The field %s has no terms to list: it is not indexed, or holds shapes, ranges or sort keys"
                        .formatted(quote(field.name()))));
  }

  boolean hasWords() {
    return field.kind() == FieldKind.WORDS;
  }

  /** Whether Solr holds the terms as the texts that it shows. */
  boolean hasTexts() {
    return !field.kind().isNumeric()
        && field.kind() != FieldKind.BOOLEAN
        && field.kind() != FieldKind.OTHER;
  }

  /** The order of the index. It may throw for a text that {@link #term} did not check. */
  Comparator<String> order() {
    return switch (field.kind()) {
      case INT, LONG -> Comparator.comparing(Long::valueOf);
      case FLOAT, DOUBLE -> Comparator.comparing(Double::valueOf);
      case TIMESTAMP, DATE -> Comparator.comparing(Instant::parse);
      default -> Comparator.comparing(BytesRef::new);
    };
  }

  /** The term for a parameter's value, which must be a value of the field. */
  String term(String parameter, String typed) {
    try {
      return switch (field.kind()) {
        case INT -> Integer.valueOf(typed).toString();
        case LONG -> Long.valueOf(typed).toString();
        case FLOAT -> Float.valueOf(typed).toString();
        case DOUBLE -> Double.valueOf(typed).toString();
        case TIMESTAMP, DATE ->
            Instant.parse(typed.contains("T") ? typed : typed + "T00:00:00Z").toString();
        default -> typed;
      };
    } catch (NumberFormatException | DateTimeParseException invalid) {
      throw Parameters.wrongValue(parameter, "a value of the field " + quote(field.name()), typed);
    }
  }
}
