package dev.cqlgate.session.terms;

import com.datastax.oss.driver.api.core.type.DataType;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.cql.Term;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.QueryResult;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/**
 * A query that has Cassandra evaluate one value. It reads the one row of {@code system.local},
 * which every role may read and no other node is asked for.
 *
 * @param selectors the value, perhaps followed by a check that is null if the value is wrong
 */
record EvaluationQuery(String selectors, BoundValues values, String receiver) {
  private static final Pattern WRONG_TYPE =
      Pattern.compile(
          "^Cannot assign value \\(([^()]+)\\)(.*) to \\(\\1\\)\\2 of type .*", Pattern.DOTALL);

  /**
   * Makes the query for a term.
   *
   * <p>Cassandra types the arithmetic of a selector by its operands, and that of a term by its
   * receiver. A subscript is a term, so looking the term up in a map that holds the selector's
   * value shows whether the two agree.
   *
   * @param repeatable whether a second evaluation gives the same value
   */
  static EvaluationQuery of(
      Term term, DataType type, String receiver, TermContext source, boolean repeatable) {
    SelectorText text = new SelectorText(source);
    text.appendSelector(term, type, receiver);
    if (repeatable && term.walk().anyMatch(Term.Arithmetic.class::isInstance)) {
      text.append(", (frozen<map<" + SelectorText.typeName(type) + ", boolean>>){");
      text.appendSelector(term, type, receiver);
      text.append(": true}[");
      text.appendTerm(term, type, receiver);
      text.append("]");
    }
    return new EvaluationQuery(text.cql(), text.values(), receiver);
  }

  CompletableFuture<BoundValue> run(UserSession session) {
    return session
        .queryOnce(
            Query.select("SELECT " + selectors + " FROM system.local WHERE key = 'local'", values))
        .exceptionallyCompose(failure -> CompletableFuture.failedFuture(explained(failure)))
        .thenApply(this::value);
  }

  private BoundValue value(QueryResult result) {
    List<ByteBuffer> row = result.firstRow();
    if (row.size() > 1 && row.get(1) == null) {
      throw RequestException.invalid(
          "The arithmetic given for "
              + receiver
              + " depends on types that cannot be told here; write its result instead, or bind it");
    }
    return BoundValue.of(row.get(0));
  }

  private Throwable explained(Throwable failure) {
    Throwable cause = Futures.unwrap(failure);
    return RequestException.isInvalidStatement(cause)
        ? RequestException.invalid("Invalid value for " + receiver + ": " + reason(cause))
        : cause;
  }

  /** Removes this query's cast from Cassandra's message, since the user never wrote it. */
  private static String reason(Throwable refusal) {
    return WRONG_TYPE
        .matcher(String.valueOf(refusal.getMessage()))
        .replaceFirst("$2 is not of type $1");
  }
}
