package dev.cqlgate.solrapi.facet;

import dev.cqlgate.search.SearchScope;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.types.ValueEncoding;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/**
 * The buckets of one reply with a count of zero. Lucene lists a value until its segment is merged,
 * so those that only deleted rows had must be removed.
 */
final class EmptyBuckets {
  private static final int BUCKET_BYTES = 96;

  private final List<Consumer<Predicate<Facets.Bucket>>> removals = new ArrayList<>();
  private long count;

  /** Notes the counts of a field facet, which has one for each value. */
  void addCounts(String solrField, NamedList<Object> counts) {
    add(
        IntStream.range(0, counts.size()).filter(i -> isZero(counts.getVal(i))).count(),
        deleted ->
            Sections.removeIf(counts, (value, rows) -> test(deleted, solrField, value, rows)));
  }

  /** Notes buckets that each have a {@code count}, and their value under a name. */
  void addBuckets(String solrField, List<NamedList<Object>> buckets, String valueName) {
    add(
        buckets.stream().filter(bucket -> isZero(bucket.get("count"))).count(),
        deleted ->
            buckets.removeIf(
                bucket -> test(deleted, solrField, bucket.get(valueName), bucket.get("count"))));
  }

  CompletableFuture<Void> removeDeleted(SearchScope scope) {
    if (count == 0) {
      return CompletableFuture.allOf();
    }
    return scope
        .charge(count * BUCKET_BYTES)
        .thenCompose(charged -> scope.deletedValues(distinctBuckets()))
        .thenAccept(deleted -> removals.forEach(removal -> removal.accept(deleted::contains)));
  }

  /** A removal that removes nothing visits each empty bucket. */
  private List<Facets.Bucket> distinctBuckets() {
    Set<Facets.Bucket> empty = new LinkedHashSet<>();
    Predicate<Facets.Bucket> collector =
        bucket -> {
          empty.add(bucket);
          return false;
        };
    removals.forEach(removal -> removal.accept(collector));
    return List.copyOf(empty);
  }

  private void add(long empty, Consumer<Predicate<Facets.Bucket>> removal) {
    if (empty > 0) {
      count += empty;
      removals.add(removal);
    }
  }

  /** The bucket for missing values has none, and stays. */
  private static boolean test(
      Predicate<Facets.Bucket> deleted,
      String solrField,
      @Nullable Object value,
      @Nullable Object rows) {
    return value != null
        && isZero(rows)
        && deleted.test(new Facets.Bucket(solrField, ValueEncoding.queryText(value)));
  }

  private static boolean isZero(@Nullable Object rows) {
    return Sections.count(rows) == 0;
  }
}
