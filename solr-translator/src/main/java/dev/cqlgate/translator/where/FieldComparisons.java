package dev.cqlgate.translator.where;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.cql.Operator;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.pattern.CaseVariants;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.where.Comparisons.Comparison;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.FieldKind;
import dev.cqlgate.types.ValueEncoding;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/** CQL's operators on the scalars of one field. */
final class FieldComparisons {
  private static final String NAN = "NaN";

  private final IndexField field;
  private final DataType type;
  private final Function<SolrField, IndexedValues> values;

  /**
   * Takes the operand's type, and a function that gives a row's values in each of the field's Solr
   * fields.
   */
  FieldComparisons(IndexField field, DataType type, Function<SolrField, IndexedValues> values) {
    this.field = field;
    this.type = type;
    this.values = values;
  }

  Comparison by(Operator operator) {
    return switch (operator) {
      case EQUAL -> new Comparison(type, equality()::to);
      case NOT_EQUAL -> inequality();
      case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> range(operator);
      case LIKE -> {
        WholeValuePatterns texts = new WholeValuePatterns(field, "LIKE", values);
        yield new Comparison(
            DataTypes.TEXT, cell -> texts.like(CellValues.text(DataTypes.TEXT, cell)));
      }
      case CONTAINS, CONTAINS_KEY -> throw Comparisons.unsupported(operator, field.name(), type);
    };
  }

  Equality equality() {
    SolrField exact = exact();
    Function<Object, String> query =
        value -> LuceneSyntax.term(exact.name(), ValueEncoding.queryText(value));
    return new Equality(
        type,
        cell -> spellings(exact, cell).stream().map(query).toList(),
        values
            .apply(exact)
            .encoded()
            .map(ofRow -> row -> ofRow.apply(row).stream().map(query).toList()));
  }

  private Comparison inequality() {
    Equality equality = equality();
    Condition exists =
        values.apply(exact()).anyValue(LuceneSyntax.exists(exact().name()), value -> true);
    return new Comparison(
        type,
        cell -> {
          Condition unequal = exists.except(equality.to(cell));
          return equality.queriesOfRow().isPresent()
              ? unequal
              : Condition.untested(unequal.query());
        });
  }

  private Comparison range(Operator operator) {
    SolrField ordered = FieldResolver.ordered(field);
    IndexedValues ofRow = values.apply(ordered);
    boolean inclusive = operator.isInclusive();
    boolean below = operator.isUpperBound();
    return new Comparison(
        type,
        cell -> {
          Object bound = encoded(ordered, cell);
          String text = ValueEncoding.queryText(bound);
          return ofRow.anyValue(
              below
                  ? LuceneSyntax.range(ordered.name(), null, true, text, inclusive)
                  : above(ordered, text, inclusive),
              value -> {
                int order = IndexedValues.compare(value, bound);
                return order == 0 ? inclusive : (order < 0) == below;
              });
        });
  }

  /**
   * A range without an upper bound. NaN is added to it, because Cassandra sorts NaN above infinity,
   * where Solr's ranges end.
   */
  private String above(SolrField ordered, String bound, boolean inclusive) {
    String above = LuceneSyntax.range(ordered.name(), bound, inclusive, null, true);
    boolean floating = field.kind() == FieldKind.FLOAT || field.kind() == FieldKind.DOUBLE;
    return floating && (inclusive || !bound.equals(NAN))
        ? LuceneSyntax.anyOf(List.of(above, LuceneSyntax.term(ordered.name(), NAN)))
        : above;
  }

  private SolrField exact() {
    return FieldResolver.require(field, FieldRole.EXACT, "=, != and IN");
  }

  private List<Object> spellings(SolrField exact, ByteBuffer cell) {
    if (field.kind() != FieldKind.LOWER_CASE_STRING) {
      return List.of(encoded(exact, cell));
    }
    return CaseVariants.of(CellValues.text(type, cell)).stream()
        .<Object>map(variant -> exact.term(variant).orElseThrow())
        .toList();
  }

  private Object encoded(SolrField solrField, ByteBuffer cell) {
    List<Object> encoded;
    try {
      encoded = solrField.encoding().values(type, cell);
    } catch (IllegalArgumentException unfit) {
      throw new InvalidSearchException(
          "Invalid value for " + field.name() + ": " + unfit.getMessage());
    }
    if (encoded.isEmpty()) {
      throw new InvalidSearchException("Invalid empty value for " + field.name());
    }
    return encoded.get(0);
  }
}
