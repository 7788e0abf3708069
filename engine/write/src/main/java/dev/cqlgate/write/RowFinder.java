package dev.cqlgate.write;

import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Finds the rows that one statement, alone or in a batch, may change. */
interface RowFinder {
  /**
   * Finds the rows of one execution. The future does not fail.
   *
   * @param generated the values of the {@link #varyingTerms}, unless they could not be generated
   */
  CompletableFuture<AffectedRows> find(
      UserSession session, BoundValues values, Map<TypedTerm, BoundValue> generated);

  /** Returns the key terms whose value differs between evaluations, such as {@code now()}. */
  default Stream<TypedTerm> varyingTerms() {
    return Stream.empty();
  }
}
