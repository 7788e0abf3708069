package dev.cqlgate.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.ClusteringRange;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The terms that bound a range delete, after the key columns that it restricts with {@code =} or
 * IN. A bound whose value cannot be determined leaves that side open.
 */
record RangeRestriction(Optional<End> lower, Optional<End> upper) {
  static final RangeRestriction NONE = new RangeRestriction(Optional.empty(), Optional.empty());

  /** One end, which may give several columns together. */
  record End(KeyRestriction values, boolean inclusive) {}

  /**
   * A range as one execution gives it.
   *
   * @param shared the leading values that both ends have, and so every row between them
   * @param range of the column after those
   */
  record Resolved(List<ByteBuffer> shared, ClusteringRange range) {}

  CompletableFuture<Resolved> resolve(UserSession session, BoundValues values) {
    return cells(lower, session, values)
        .thenCombine(
            cells(upper, session, values),
            (low, high) -> {
              int shared = 0;
              while (shared < Math.min(low.size(), high.size()) - 1
                  && low.get(shared).equals(high.get(shared))) {
                shared++;
              }
              return new Resolved(
                  low.subList(0, shared),
                  new ClusteringRange(bound(lower, low, shared), bound(upper, high, shared)));
            });
  }

  /** A term such as {@code now()} is not generated for a bound, so it has no cells. */
  private static CompletableFuture<List<ByteBuffer>> cells(
      Optional<End> end, UserSession session, BoundValues values) {
    return end.map(
            given ->
                given.values.resolve(session, values, Map.of()).thenApply(KeyAlternatives::cells))
        .orElseGet(() -> completedFuture(List.of()));
  }

  /**
   * A bound on several columns is inclusive in its first one, since later columns break the tie.
   */
  private static Optional<ClusteringRange.Bound> bound(
      Optional<End> end, List<ByteBuffer> cells, int position) {
    return end.filter(given -> position < cells.size() && cells.get(position).hasRemaining())
        .map(
            given ->
                new ClusteringRange.Bound(
                    cells.get(position), given.inclusive || position < cells.size() - 1));
  }
}
