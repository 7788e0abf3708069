package dev.cqlgate.translator.facet;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One classic facet, checked and in Solr's terms.
 *
 * @param key what Solr calls it
 * @param label what the user calls it
 * @param fields several for a pivot, and none for a query
 * @param subject Solr's names of the fields, or a reference to the rewritten query
 * @param local the local parameters that are not options, such as {@code ex}
 * @param fixedBuckets the number of its ranges or intervals
 */
public record Facet(
    FacetKind kind,
    String key,
    String label,
    List<Field> fields,
    String subject,
    Map<String, String> local,
    long fixedBuckets) {

  /** A field of a facet, with the options that apply to it there. */
  public record Field(String name, String solrName, Map<String, List<String>> options) {
    public int offset() {
      return number("offset");
    }

    public int limit() {
      return number("limit");
    }

    /** The least count of a bucket that is shown in a facet of this kind. */
    public int minCount(FacetKind kind) {
      return number(kind == FacetKind.PIVOT ? "pivot.mincount" : "mincount");
    }

    /** An option that has a default, and is a number. */
    private int number(String option) {
      return Integer.parseInt(text(option));
    }

    String text(String option) {
      List<String> given = options.get(option);
      return given == null ? requireNonNull(FacetOptions.DEFAULTS.get(option)) : given.get(0);
    }

    /** The most buckets that a shard makes, apart from the few that it adds by default. */
    private long shardLimit() {
      long wanted = (long) limit() + offset();
      boolean overrequests =
          options.containsKey("overrequest.ratio") || options.containsKey("overrequest.count");
      double requested =
          wanted * Double.parseDouble(text("overrequest.ratio")) + number("overrequest.count");
      return overrequests ? Math.max(wanted, (long) requested) : wanted;
    }
  }

  /** The items of a local parameter that is a list of tags. */
  public List<String> tags(String parameter) {
    return splitTags(local.getOrDefault(parameter, ""));
  }

  public static List<String> splitTags(String list) {
    return Stream.of(list.split(",", -1)).filter(tag -> !tag.isEmpty()).toList();
  }

  /** The values that {@code terms} names, if only those are counted. */
  public Optional<List<String>> terms() {
    return Optional.ofNullable(local.get("terms")).map(FacetPlanner::splitTerms);
  }

  /** Whether the user chose the order of its buckets. */
  public boolean isSorted() {
    return fields.get(0).options.containsKey("sort");
  }

  /**
   * The least count of a range that is shown. Solr is asked for all ranges, because it loses counts
   * when a shard leaves one out.
   */
  public int rangeMinCount() {
    return fields.get(0).minCount(kind);
  }

  /** Its cost, with that of what is computed for each bucket of a pivot. */
  public FacetShape shape(List<FacetShape> perBucket) {
    return switch (kind) {
      case FIELD -> values(fields.get(0), FacetShape.COUNT_BYTES, List.of());
      case PIVOT -> pivot(perBucket);
      case HEATMAP -> FacetShape.Fixed.HEATMAP;
      case QUERY, DATE, RANGE, INTERVAL -> FacetShape.Fixed.counts(fixedBuckets);
    };
  }

  private FacetShape pivot(List<FacetShape> perBucket) {
    List<FacetShape> children = perBucket;
    for (int i = fields.size() - 1; i >= 0; i--) {
      FacetShape level = values(fields.get(i), FacetShape.OBJECT_BYTES, children);
      children = Stream.concat(Stream.of(level), perBucket.stream()).toList();
    }
    return children.get(0);
  }

  private FacetShape values(Field field, int bucketBytes, List<FacetShape> children) {
    return new FacetShape.Values(
        field.solrName, field.shardLimit(), field.minCount(kind) <= 0, bucketBytes, children);
  }
}
