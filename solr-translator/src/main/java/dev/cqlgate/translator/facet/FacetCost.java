package dev.cqlgate.translator.facet;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Estimates the cost of a search's facets from their options and the fields' statistics.
 *
 * <p>Solr builds all buckets on its heap before it replies, and Solr 9 cannot be interrupted within
 * a field or pivot facet. For each bucket of a pivot, it makes a pass over every value that the
 * next field has in the index.
 */
public final class FacetCost {
  /**
   * The thresholds of a small estimate. A two-level pivot at Solr's default limit is below both.
   */
  private static final long SMALL_BYTES = 4 << 20;

  private static final long SMALL_PASSES = 256;

  /** The fixed cost of a pass, in steps. A step is Solr's work for one value. */
  private static final long STEPS_PER_PASS = 10_000;

  /** Solr's document sets are bit sets, so one step covers many rows. */
  private static final long ROWS_PER_STEP = 16;

  /** Keeps products finite, since infinity times zero would count as nothing. */
  private static final double MAX_COUNT = 1e30;

  /**
   * Statistics of a set of rows.
   *
   * @param fields by Solr's name
   */
  public record Statistics(long rows, Map<String, FieldStatistics> fields) {}

  /**
   * Statistics of one field in a set of rows.
   *
   * @param values counts a value once for each row that has it
   */
  public record FieldStatistics(long distinct, long values) {}

  /**
   * An upper estimate.
   *
   * @param bytes of the decoded buckets
   * @param passes over a field, each for one set of rows
   * @param steps each of which takes Solr some nanoseconds
   */
  public record Estimate(long buckets, long bytes, long passes, long steps) {
    /**
     * Whether the cost is so low that fetching statistics for a better estimate would cost as much.
     */
    public boolean isSmall() {
      return bytes <= SMALL_BYTES && passes <= SMALL_PASSES;
    }
  }

  private static final FieldStatistics UNKNOWN =
      new FieldStatistics(Integer.MAX_VALUE, Long.MAX_VALUE);

  private final List<FacetShape> shapes;
  private final Set<String> excludedTags;

  public FacetCost(List<FacetShape> shapes, Set<String> excludedTags) {
    this.shapes = List.copyOf(shapes);
    this.excludedTags = Set.copyOf(excludedTags);
  }

  /**
   * The cost of classic facets. Those of queries are left out, since Solr can stop between them.
   *
   * @param perBucket what a pivot computes for each of its buckets
   */
  public static FacetCost of(List<Facet> facets, Function<Facet, List<FacetShape>> perBucket) {
    return new FacetCost(
        facets.stream()
            .filter(facet -> facet.kind() != FacetKind.QUERY)
            .map(facet -> facet.shape(perBucket.apply(facet)))
            .toList(),
        facets.stream().flatMap(facet -> facet.tags("ex").stream()).collect(Collectors.toSet()));
  }

  /** The Solr fields whose statistics matter. */
  public Set<String> fields() {
    return shapes.stream().flatMap(FacetCost::fields).collect(Collectors.toUnmodifiableSet());
  }

  private static Stream<String> fields(FacetShape shape) {
    if (shape instanceof FacetShape.Values values) {
      return Stream.concat(
          Stream.of(values.solrField()), values.children().stream().flatMap(FacetCost::fields));
    } else if (shape instanceof FacetShape.Fixed fixed) {
      return fixed.children().stream().flatMap(FacetCost::fields);
    } else if (shape instanceof FacetShape.OfAllRows ofAll) {
      return fields(ofAll.facet());
    }
    return shape instanceof FacetShape.Statistic one ? one.bitSetOf().stream() : Stream.empty();
  }

  /** The tags of the filters that any of the facets leaves out. */
  public Set<String> excludedTags() {
    return excludedTags;
  }

  /** An estimate from the facets' limits alone. */
  public Estimate declared() {
    Statistics unknown = new Statistics(Integer.MAX_VALUE, Map.of());
    return estimate(unknown, unknown);
  }

  /** An estimate from the statistics of the whole index, and of the rows that the facets count. */
  public Estimate estimate(Statistics index, Statistics hits) {
    Sum sum = new Sum(index);
    sum.addAll(shapes, hits, 1, (double) hits.rows);
    // The casts saturate at Long.MAX_VALUE.
    return new Estimate((long) sum.buckets, (long) sum.bytes, (long) sum.passes, (long) sum.steps);
  }

  private static final class Sum {
    private final Statistics index;
    private double buckets;
    private double bytes;
    private double passes;
    private double steps;

    Sum(Statistics index) {
      this.index = index;
    }

    /**
     * Adds shapes that are computed for each of some buckets.
     *
     * @param paths the rows of those buckets, each counted once for each bucket that it is in
     */
    void addAll(List<FacetShape> shapes, Statistics hits, double parents, double paths) {
      shapes.forEach(
          shape -> add(shape, hits, Math.min(parents, MAX_COUNT), Math.min(paths, MAX_COUNT)));
    }

    private void add(FacetShape shape, Statistics hits, double parents, double paths) {
      if (shape instanceof FacetShape.Values values) {
        addValues(values, hits, parents, paths);
      } else if (shape instanceof FacetShape.Fixed fixed) {
        double made = parents * fixed.buckets();
        addBuckets(made, fixed.bucketBytes());
        passes += parents;
        steps += paths + parents * STEPS_PER_PASS + (parents > 1 ? made * rowSetSteps() : 0);
        addAll(fixed.children(), hits, made, fixed.overlapping() ? paths * fixed.buckets() : paths);
      } else if (shape instanceof FacetShape.Statistic statistic) {
        double bits = statistic.bitSetOf().map(field -> of(index, field).distinct).orElse(0L);
        bytes += parents * (statistic.bytes() + bits / Byte.SIZE);
        steps += paths + parents * STEPS_PER_PASS;
      } else if (shape instanceof FacetShape.PerRow perRow) {
        addBuckets(paths, perRow.bytes());
        steps += paths;
      } else if (shape instanceof FacetShape.OfAllRows ofAll) {
        add(ofAll.facet(), index, parents, parents * index.rows);
      }
    }

    private void addValues(
        FacetShape.Values values, Statistics hits, double parents, double parentPaths) {
      FieldStatistics inIndex = of(index, values.solrField());
      FieldStatistics inHits = of(hits, values.solrField());
      // A row is in one bucket for each of its values, or else in the bucket for missing values.
      double paths = parentPaths * Math.max(1, (double) inHits.values / Math.max(1, hits.rows));
      passes += parents;
      steps += paths + parents * (inIndex.distinct + STEPS_PER_PASS + rowSetSteps());
      double made =
          values.listsEmpty()
              ? parents * Math.min(values.limit(), inIndex.distinct + 1)
              : Math.min(paths, parents * Math.min(values.limit(), inHits.distinct + 1));
      addBuckets(made, values.bucketBytes());
      addAll(values.children(), hits, made, paths);
    }

    private void addBuckets(double count, int bytesOfEach) {
      buckets += count;
      bytes += count * bytesOfEach;
    }

    private double rowSetSteps() {
      return (double) index.rows / ROWS_PER_STEP;
    }

    private static FieldStatistics of(Statistics rows, String field) {
      return rows.fields.getOrDefault(field, UNKNOWN);
    }
  }
}
