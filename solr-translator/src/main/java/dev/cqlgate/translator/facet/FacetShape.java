package dev.cqlgate.translator.facet;

import java.util.List;
import java.util.Optional;

/** What a facet or a statistic makes of a set of rows, as far as its {@link FacetCost} goes. */
public sealed interface FacetShape {
  /** The heap of a decoded bucket that is a name and a count. */
  int COUNT_BYTES = 96;

  /** The heap of a decoded bucket that is an object. */
  int OBJECT_BYTES = 320;

  /**
   * A bucket for each value of a field.
   *
   * @param limit the most buckets that Solr makes under one parent
   * @param listsEmpty whether values that no hit has get buckets too
   * @param children are computed for each bucket
   */
  record Values(
      String solrField, long limit, boolean listsEmpty, int bucketBytes, List<FacetShape> children)
      implements FacetShape {

    /** Every value that a hit has. */
    public static Values all(String solrField, int bucketBytes, List<FacetShape> children) {
      return new Values(solrField, Integer.MAX_VALUE, false, bucketBytes, children);
    }
  }

  /**
   * A known number of buckets, such as ranges.
   *
   * @param overlapping whether a row can be in all of them
   */
  record Fixed(long buckets, boolean overlapping, int bucketBytes, List<FacetShape> children)
      implements FacetShape {

    /** A heatmap can have as many cells as a facet has buckets, and a cell costs far less. */
    public static final Fixed HEATMAP = counts(BucketLimits.MAX_BUCKETS / 10);

    public static Fixed counts(long buckets) {
      return new Fixed(buckets, false, COUNT_BYTES, List.of());
    }
  }

  /**
   * One result for all the rows, such as a sum.
   *
   * @param bitSetOf the Solr field for each of whose values it takes a bit too
   */
  record Statistic(int bytes, Optional<String> bitSetOf) implements FacetShape {
    public Statistic(int bytes) {
      this(bytes, Optional.empty());
    }
  }

  /** One result for each row, such as the values of a function. */
  record PerRow(int bytes) implements FacetShape {}

  /** A facet whose rows are any of the index, whatever the search or its parent found. */
  record OfAllRows(FacetShape facet) implements FacetShape {}
}
