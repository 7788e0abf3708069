package dev.cqlgate.session.terms;

import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.DataTypes;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.cql.Term;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.PartitionKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A term together with the type that receives it. Its value is worked out here where the meaning is
 * certain, and otherwise by Cassandra, in the user's session. Instances are immutable, so one
 * serves every execution of a statement.
 */
public final class TypedTerm {
  private final Term term;
  private final DataType type;
  private final String receiver;
  private final String text;
  private final TableShape table;
  private final boolean varies;
  private final @Nullable BoundValue constant;

  /**
   * Joins a term with its type.
   *
   * @param receiver Cassandra's name for a {@code ?} in this place, which is usually the column's;
   *     it finds the value where the client binds by name, and it appears in errors
   * @param text the statement that the term was parsed from
   * @param table the statement's table, whose keyspace holds its user-defined functions
   */
  public TypedTerm(Term term, DataType type, String receiver, String text, TableShape table) {
    this.term = LocalEvaluator.unwrap(term, type);
    this.type = type;
    this.receiver = receiver;
    this.text = text;
    this.table = table;
    boolean isLiteral = this.term instanceof Term.Constant;
    this.constant =
        isLiteral ? new LocalEvaluator(BoundValues.NONE).of(this.term, type, receiver) : null;
    this.varies = constant == null && NativeFunctions.mayVary(this.term, type);
  }

  /** Resolves several terms at once, and fails if any does. */
  public static CompletableFuture<List<BoundValue>> resolveAll(
      List<TypedTerm> terms, UserSession session, BoundValues values) {
    List<CompletableFuture<BoundValue>> results = new ArrayList<>(terms.size());
    for (TypedTerm term : terms) {
      results.add(term.resolve(session, values));
    }
    return Futures.all(results);
  }

  /** Tells whether two evaluations may differ, as those of {@code now()} do. */
  public boolean varies() {
    return varies;
  }

  /** Returns the term without the type hints and parentheses around it. */
  public Term term() {
    return term;
  }

  /**
   * Returns the term's value. The future is complete already unless Cassandra had to be asked. It
   * fails with a {@link RequestException} if the term does not fit the type or a value was not
   * bound.
   */
  public CompletableFuture<BoundValue> resolve(UserSession session, BoundValues values) {
    try {
      BoundValue local =
          constant != null ? constant : new LocalEvaluator(values).of(term, type, receiver);
      if (local != null) {
        return CompletableFuture.completedFuture(local);
      }
      if (term instanceof Term.Call call && NativeFunctions.isToken(call)) {
        return token(call, session, values);
      }
      if (term instanceof Term.Call call && NativeFunctions.isFromJson(call)) {
        return fromJson(call.children().get(0), session, values);
      }
      return EvaluationQuery.of(
              term, type, receiver, new TermContext(text, table.id().keyspace(), values), !varies)
          .run(session);
    } catch (RequestException refused) {
      return CompletableFuture.failedFuture(refused);
    }
  }

  /** Resolves a value that was read from JSON. */
  static CompletableFuture<BoundValue> resolveJson(
      @Nullable Object json,
      DataType type,
      String receiver,
      TableShape table,
      UserSession session) {
    try {
      return new TypedTerm(JsonTerms.term(json, type), type, receiver, "", table)
          .resolve(session, BoundValues.NONE);
    } catch (RequestException refused) {
      return CompletableFuture.failedFuture(refused);
    }
  }

  /**
   * Cassandra refuses {@code fromJson} in a select list, so an {@link EvaluationQuery} cannot run
   * it.
   */
  private CompletableFuture<BoundValue> fromJson(
      Term argument, UserSession session, BoundValues values) {
    return new TypedTerm(argument, DataTypes.TEXT, "arg0(system.fromjson)", text, table)
        .resolve(session, values)
        .thenCompose(
            json ->
                json instanceof BoundValue.Present present
                    ? resolveJson(JsonTerms.read(present.bytes()), type, receiver, table, session)
                    : CompletableFuture.completedFuture(json));
  }

  /**
   * Cassandra's {@code token} takes its argument types from the table, so an {@link
   * EvaluationQuery} cannot run it.
   */
  private CompletableFuture<BoundValue> token(
      Term.Call call, UserSession session, BoundValues values) {
    List<Column> key = table.partitionKey();
    if (call.children().size() != key.size() || !type.equals(DataTypes.BIGINT)) {
      throw RequestException.invalid(
          "Invalid value for "
              + receiver
              + ": token() takes the "
              + key.size()
              + " value(s) of the partition key of "
              + table.id()
              + ", and gives a bigint");
    }
    List<TypedTerm> arguments = new ArrayList<>();
    for (int i = 0; i < key.size(); i++) {
      arguments.add(
          new TypedTerm(
              call.children().get(i), key.get(i).type(), "arg" + i + " of token()", text, table));
    }
    return resolveAll(arguments, session, values).thenApply(TypedTerm::tokenOf);
  }

  private static BoundValue tokenOf(List<BoundValue> key) {
    List<ByteBuffer> cells = new ArrayList<>();
    for (BoundValue value : key) {
      if (!(value instanceof BoundValue.Present present)) {
        return BoundValue.Absent.NULL;
      }
      cells.add(present.bytes());
    }
    return BoundValue.of(LiteralEncoder.longCell(new PartitionKey(cells).token()));
  }
}
