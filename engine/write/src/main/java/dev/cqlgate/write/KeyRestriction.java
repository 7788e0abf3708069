package dev.cqlgate.write;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Cells;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The terms that give the values of one key column, or of several neighbouring ones together.
 *
 * @param width the number of columns
 */
record KeyRestriction(int width, List<Operand> operands) {

  /** How a term's value holds the cells of key columns. */
  enum Packing {
    CELL,
    TUPLE,
    LIST,
    LIST_OF_TUPLES
  }

  /** One term of the restriction. */
  record Operand(TypedTerm term, Packing packing) {}

  /** Gives {@link KeyAlternatives#UNKNOWN} if any operand's value cannot be determined. */
  CompletableFuture<KeyAlternatives> resolve(
      UserSession session, BoundValues values, Map<TypedTerm, BoundValue> generated) {
    List<CompletableFuture<BoundValue>> resolved = new ArrayList<>(operands.size());
    for (Operand operand : operands) {
      TypedTerm term = operand.term();
      resolved.add(
          term.varies()
              ? CompletableFuture.completedFuture(
                  generated.getOrDefault(term, BoundValue.Absent.UNSET))
              : term.resolve(session, values));
    }
    // A malformed tuple fails the unpacking. Cassandra will report that error itself.
    return Futures.all(resolved)
        .thenApply(this::unpack)
        .exceptionally(failure -> KeyAlternatives.UNKNOWN);
  }

  private KeyAlternatives unpack(List<BoundValue> values) {
    List<ByteBuffer> cells = new ArrayList<>(values.size());
    for (int i = 0; i < values.size(); i++) {
      if (!(values.get(i) instanceof BoundValue.Present present)
          || !add(present.bytes(), operands.get(i).packing(), cells)) {
        return KeyAlternatives.UNKNOWN;
      }
    }
    return new KeyAlternatives(width, cells);
  }

  private boolean add(ByteBuffer value, Packing packing, List<ByteBuffer> cells) {
    switch (packing) {
      case CELL -> cells.add(value);
      case LIST -> cells.addAll(Cells.elements(value));
      case TUPLE -> {
        List<@Nullable ByteBuffer> members = Cells.members(value);
        members.stream().filter(Objects::nonNull).forEach(cells::add);
        return members.size() == width && !members.contains(null);
      }
      case LIST_OF_TUPLES -> {
        return Cells.elements(value).stream().allMatch(tuple -> add(tuple, Packing.TUPLE, cells));
      }
    }
    return true;
  }
}
