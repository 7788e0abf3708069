package dev.cqlgate.write;

import dev.cqlgate.cql.Delete;
import dev.cqlgate.cql.Modification;
import dev.cqlgate.cql.Term;
import dev.cqlgate.cql.Update;
import dev.cqlgate.indexer.dirty.WriteTtl;
import dev.cqlgate.indexer.dirty.WriteTtl.Target;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.session.terms.TypedTerm;
import dev.cqlgate.types.BoundValue;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Adds a write's TTL to its marks, where the indexer may be unable to read it from the row. */
record TtlRowFinder(RowFinder rows, Target target, Optional<Term> ttl, int defaultSeconds)
    implements RowFinder {
  /** Cassandra's name for the marker of {@code USING TTL ?}. */
  private static final String MARKER_NAME = "[ttl]";

  /** Returns the finder itself for a statement that can set no such TTL. */
  static RowFinder around(RowFinder rows, Modification statement, TableShape table) {
    if (statement.ttl().isEmpty() && table.defaultTtlSeconds() == 0) {
      return rows;
    }
    return target(statement, table)
        .<RowFinder>map(
            target -> new TtlRowFinder(rows, target, statement.ttl(), table.defaultTtlSeconds()))
        .orElse(rows);
  }

  private static Optional<Target> target(Modification statement, TableShape table) {
    if (statement instanceof Delete) {
      return Optional.empty();
    }
    if (!(statement instanceof Update update)) {
      return Optional.of(Target.ROW);
    }
    List<Optional<Column>> columns =
        update.assignments().stream().map(set -> table.column(set.column())).toList();
    if (columns.contains(Optional.empty())) {
      // The indexer may not know a new column either, and its cell can be all that the row has.
      return Optional.of(Target.ROW);
    }
    return columns.stream().flatMap(Optional::stream).anyMatch(Column::isMultiCell)
        ? Optional.of(Target.ELEMENTS)
        : Optional.empty();
  }

  @Override
  public CompletableFuture<AffectedRows> find(
      UserSession session, BoundValues values, Map<TypedTerm, BoundValue> generated) {
    CompletableFuture<AffectedRows> found = rows.find(session, values, generated);
    int seconds = ttl.map(term -> seconds(term, values)).orElse(defaultSeconds);
    return seconds > 0
        ? found.thenApply(marks -> marks.withTtl(new WriteTtl(target, seconds)))
        : found;
  }

  @Override
  public Stream<TypedTerm> varyingTerms() {
    return rows.varyingTerms();
  }

  /** Zero for null, which means no TTL, and for anything that Cassandra refuses. */
  private int seconds(Term term, BoundValues values) {
    if (term instanceof Term.Marker marker) {
      BoundValue value = values.get(marker.index(), marker.name().orElse(MARKER_NAME));
      if (value instanceof BoundValue.Present present) {
        ByteBuffer bytes = present.bytes();
        return bytes.remaining() == Integer.BYTES ? bytes.getInt(bytes.position()) : 0;
      }
      return value == BoundValue.Absent.UNSET ? defaultSeconds : 0;
    }
    try {
      return Integer.parseInt(((Term.Constant) term).text());
    } catch (NumberFormatException tooLarge) {
      return 0;
    }
  }
}
