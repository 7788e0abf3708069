package dev.cqlgate.translator.lucene;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.CellTerms;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.ValuePath;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Writes {@code {!tuple}}. Each tuple is a child document of its row, so all conditions must hold
 * in one child.
 */
final class TupleWriter {
  private static final String CHILDREN = DocumentFields.CHILD + ":true";

  private final QueryRewriter queries;
  private final FieldResolver fields;
  private boolean inTuple;

  TupleWriter(QueryRewriter queries, FieldResolver fields) {
    this.queries = queries;
    this.fields = fields;
  }

  /** Whether the conditions of a tuple are being written. */
  boolean isOpen() {
    return inTuple;
  }

  String write(ParserCall call, Function<ParserCall, String> clauses) {
    boolean outermost = !inTuple;
    int usedBefore = fields.useCount();
    inTuple = true;
    String conditions = clauses.apply(call);
    inTuple = !outermost;
    List<IndexField> members = fields.usedSince(usedBefore);
    String parameters = queries.parameters(call);
    Optional<Column> column = commonColumn(members, call.body());
    if (!outermost || column.isEmpty()) {
      return "{!lucene" + parameters + " v=" + queries.refer(conditions) + "}";
    }
    String ofColumn = LuceneSyntax.term(DocumentFields.CELLS, CellTerms.notNull(column.get()));
    String children = LuceneSyntax.allOf(List.of(CHILDREN, ofColumn, "(" + conditions + ")"));
    String inner = "{!lucene" + parameters + " v=" + queries.refer(children) + "}";
    return "{!parent%s which=\"*:* -%s\" v=%s}"
        .formatted(parameters, CHILDREN, queries.refer(inner));
  }

  /**
   * The column in one of whose tuples all the conditions must hold; empty if no child query is
   * needed. A row's document holds its members' values too, which is enough when no column has more
   * than one condition.
   */
  private Optional<Column> commonColumn(List<IndexField> used, String body) {
    List<Column> owners =
        used.stream()
            .flatMap(field -> fields.originOf(field).stream())
            .filter(path -> !path.name().equals(path.column().name()))
            .map(ValuePath::column)
            .toList();
    long different = owners.stream().distinct().count();
    if (different == 1 && owners.size() == used.size()) {
      return Optional.of(owners.get(0));
    }
    if (different < owners.size()) {
      throw new InvalidSearchException(
          ("The conditions in {!tuple} must all be on members of one column, unlike those in %s."
                  + " Write +{!tuple v='...'} +other:value")
              .formatted(quote(body)));
    }
    return Optional.empty();
  }
}
