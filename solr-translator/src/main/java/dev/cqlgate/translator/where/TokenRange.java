package dev.cqlgate.translator.where;

import dev.cqlgate.cql.Operator;
import dev.cqlgate.cql.Relation;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.where.Operands.Evaluator;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import java.util.ArrayList;
import java.util.List;

/** The {@code token()} relations of a search, with the meaning that Cassandra gives them. */
final class TokenRange {
  /** One relation on the token. With {@code =} it is both a lower and an upper bound. */
  private record TokenBound(Operator operator, long token) {
    boolean lower() {
      return !operator.isUpperBound();
    }

    /** An upper bound at the minimum token means the end of the ring. */
    boolean upper() {
      return !operator.isLowerBound() && token != Long.MIN_VALUE;
    }

    boolean inclusive() {
      return operator.isInclusive();
    }
  }

  private TokenRange() {}

  static Evaluator<String> query(
      List<Relation.Token> relations, FieldResolver fields, Operands operands) {
    List<Column> key = fields.partitionKey();
    List<String> names = key.stream().map(Column::name).toList();
    key.forEach(fields::touch);
    List<Evaluator<TokenBound>> bounds = new ArrayList<>();
    for (Relation.Token relation : relations) {
      if (!relation.columns().equals(names)) {
        throw new InvalidSearchException(
            "token() takes the partition key's columns in their order: token(%s)"
                .formatted(String.join(", ", names)));
      }
      Operator operator = relation.operator();
      if (operator != Operator.EQUAL && !operator.isRange()) {
        throw new InvalidSearchException("token() cannot be compared with " + operator.cql());
      }
      bounds.add(operands.token(relation.value()).map(token -> new TokenBound(operator, token)));
    }
    return Evaluator.all(bounds).map(TokenRange::query);
  }

  private static String query(List<TokenBound> bounds) {
    List<TokenBound> lower = bounds.stream().filter(TokenBound::lower).toList();
    List<TokenBound> upper = bounds.stream().filter(TokenBound::upper).toList();
    if (lower.size() > 1 || upper.size() > 1) {
      throw new InvalidSearchException("token() can have one lower and one upper bound");
    }
    TokenBound from =
        lower.isEmpty() ? new TokenBound(Operator.GREATER_OR_EQUAL, Long.MIN_VALUE) : lower.get(0);
    TokenBound to =
        upper.isEmpty() ? new TokenBound(Operator.LESS_OR_EQUAL, Long.MAX_VALUE) : upper.get(0);
    if (from.token > to.token) {
      throw new InvalidSearchException(
          "The token range from %s to %s would wrap around the ring. Search its two halves one by one"
              .formatted(from.token, to.token));
    }
    return LuceneSyntax.range(
        DocumentFields.TOKEN,
        Long.toString(from.token),
        from.inclusive(),
        Long.toString(to.token),
        to.inclusive());
  }
}
