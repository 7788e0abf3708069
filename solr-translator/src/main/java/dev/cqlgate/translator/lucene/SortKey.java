package dev.cqlgate.translator.lucene;

import com.google.errorprone.annotations.Immutable;
import dev.cqlgate.cql.Select;
import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.DocumentFields;

/** One step of a sort order, in Solr's terms. */
@Immutable
public record SortKey(String expression, boolean descending) {
  public static final String SCORE = "score";
  public static final SortKey RELEVANCE = new SortKey(SCORE, true);
  public static final SortKey TIE_BREAKER = new SortKey(DocumentFields.RANK, false);

  /**
   * The key for a name in the JSON's sort. A field named "score" takes precedence over relevance.
   */
  static SortKey named(String name, boolean descending, FieldResolver fields) {
    if (name.equals(SCORE) && fields.all().stream().noneMatch(SortKey::isCalledScore)) {
      return new SortKey(SCORE, descending);
    }
    return byField(fields.declared(name), descending);
  }

  public static SortKey of(Select.Ordering ordering, FieldResolver fields) {
    if (ordering.nearestTo().isPresent()) {
      throw new InvalidSearchException("A search cannot be combined with ORDER BY ... ANN OF");
    }
    return ordering.byScore()
        ? new SortKey(SCORE, ordering.descending())
        : byField(fields.declared(fields.fieldName(ordering.column())), ordering.descending());
  }

  /**
   * Whether the key depends on scores or ordinals, which can change with any write to the index.
   */
  public boolean dependsOnIndexState() {
    return expression.equals(SCORE)
        || expression.contains("$")
        || expression.contains("ord(")
        || expression.contains("scale(");
  }

  public SortKey reversed() {
    return new SortKey(expression, !descending);
  }

  public String asSolr() {
    return expression + (descending ? " desc" : " asc");
  }

  private static boolean isCalledScore(IndexField field) {
    return field.name().equals(SCORE);
  }

  public static SortKey byField(IndexField field, boolean descending) {
    String solrName = FieldResolver.require(field, FieldRole.SORT, "sorting").name();
    return new SortKey(FunctionRewriter.fieldValue(solrName), descending);
  }
}
