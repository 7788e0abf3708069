package dev.cqlgate.write;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.cql.Delete;
import dev.cqlgate.cql.Insert;
import dev.cqlgate.cql.Modification;
import dev.cqlgate.cql.Term;
import dev.cqlgate.cql.Update;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the rows of an INSERT with VALUES, an UPDATE or a DELETE, whose keys are CQL terms. */
final class TermRowFinder implements RowFinder {
  /** A write to one column. An unset value for its marker, if it has one, makes it no write. */
  private record Change(WriteScope scope, String column, Term.@Nullable Marker marker) {
    boolean happens(BoundValues values) {
      return marker == null
          || values.get(marker.index(), marker.name().orElse(column)) != BoundValue.Absent.UNSET;
    }
  }

  private final IndexedTable table;
  private final List<KeyRestriction> restrictions;
  private final RangeRestriction range;

  /** The widest scope first. */
  private final List<Change> changes = new ArrayList<>();

  TermRowFinder(Modification statement, String text, IndexedTable table) {
    this.table = table;
    KeyRestrictions keys = new KeyRestrictions(text, table.shape());
    if (statement instanceof Insert insert) {
      restrictions = keys.of(insert);
      for (int i = 0; i < Math.min(insert.columns().size(), insert.values().size()); i++) {
        changes.add(change(insert.columns().get(i), insert.values().get(i)));
      }
    } else if (statement instanceof Update update) {
      restrictions = keys.of(update.where());
      update
          .assignments()
          .forEach(set -> changes.add(change(set.column(), set.value().orElse(null))));
    } else {
      Delete delete = (Delete) statement;
      restrictions = keys.of(delete.where());
      delete.columns().forEach(column -> changes.add(change(column, null)));
      if (changes.isEmpty()) {
        changes.add(new Change(WriteScope.ROWS, "", null));
      }
    }
    range =
        statement instanceof Delete delete && delete.columns().isEmpty()
            ? keys.rangeAfter(restrictions, delete.where())
            : RangeRestriction.NONE;
    changes.sort(Comparator.comparing(Change::scope).reversed());
  }

  @Override
  public CompletableFuture<AffectedRows> find(
      UserSession session, BoundValues values, Map<TypedTerm, BoundValue> generated) {
    WriteScope scope = scope(values);
    if (scope == WriteScope.NOTHING) {
      return CompletableFuture.completedFuture(AffectedRows.NONE);
    }
    List<CompletableFuture<KeyAlternatives>> alternatives = new ArrayList<>(restrictions.size());
    for (KeyRestriction restriction : restrictions) {
      alternatives.add(restriction.resolve(session, values, generated));
    }
    CompletableFuture<AffectedRows> rows =
        Futures.all(alternatives).thenApply(known -> AffectedRows.of(table.shape(), known, scope));
    return range.equals(RangeRestriction.NONE)
        ? rows
        : rows.thenCombine(range.resolve(session, values), AffectedRows::within);
  }

  @Override
  public Stream<TypedTerm> varyingTerms() {
    return restrictions.stream()
        .flatMap(restriction -> restriction.operands().stream())
        .map(KeyRestriction.Operand::term)
        .filter(TypedTerm::varies);
  }

  private Change change(String column, @Nullable Term value) {
    return new Change(
        table.scopeOf(column), column, value instanceof Term.Marker marker ? marker : null);
  }

  private WriteScope scope(BoundValues values) {
    for (Change change : changes) {
      if (change.happens(values)) {
        return change.scope();
      }
    }
    return WriteScope.NOTHING;
  }
}
