package dev.cqlgate.solrapi.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.ValueEncoding;
import java.math.BigDecimal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The Solr field that statistics read for a user's field: one with each value once, and for numbers
 * in their order.
 */
record ValueField(IndexField field, SolrField solr) {
  private static final String PURPOSE = "statistics";

  /** A number with more zeros than this at an end is shown with an exponent. */
  private static final int MAX_PLAIN_SCALE = 100;

  /** With the whole values of a text. */
  static ValueField of(IndexField field) {
    return field.kind() == FieldKind.WORDS
        ? new ValueField(field, FieldResolver.require(field, FieldRole.EXACT, PURPOSE))
        : ofTerms(field);
  }

  /** With the terms that a facet on a text counts, which may be its words. */
  static ValueField ofTerms(IndexField field) {
    boolean numberAsText = field.kind() == FieldKind.DECIMAL || field.kind() == FieldKind.VARINT;
    FieldRole role = numberAsText ? FieldRole.RANGE : FieldRole.FACET;
    return new ValueField(field, FieldResolver.require(field, role, PURPOSE));
  }

  String solrName() {
    return solr.name();
  }

  /** Whether it holds numbers that Solr can compare, but not compute with. */
  boolean isNumberAsText() {
    return solr.encoding() == ValueEncoding.NUMBER_ORDER;
  }

  /** The error for arithmetic on values that are no numbers in Solr. */
  InvalidSearchException cannotCompute(String statistic) {
    return new InvalidSearchException(
        "%s cannot be computed for %s: %s"
            .formatted(
                statistic,
                quote(field.name()),
                isNumberAsText()
                    ? "Solr holds a decimal or varint as text. Ask for min, max or counts, or keep the number in a double column too"
                    : "it is no number in the index"));
  }

  /** One of the field's values in Solr's reply, or a collection of them, as the user knows it. */
  @Nullable Object shown(@Nullable Object value) {
    if (!isNumberAsText()) {
      return value;
    }
    if (value instanceof Collection<?> values) {
      return values.stream().map(each -> number(each.toString())).toList();
    }
    return value instanceof String term ? number(term) : value;
  }

  private String number(String term) {
    try {
      BigDecimal number = ValueEncoding.orderedNumber(term);
      return Math.abs(number.scale()) <= MAX_PLAIN_SCALE
          ? number.toPlainString()
          : number.toString();
    } catch (NumberFormatException abridged) {
      throw new InvalidSearchException(
          "A value of %s has too many digits for statistics. Leave its row out with a filter"
              .formatted(quote(field.name())));
    }
  }
}
