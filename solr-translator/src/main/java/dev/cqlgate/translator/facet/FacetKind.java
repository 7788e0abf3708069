package dev.cqlgate.translator.facet;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of classic facet, in the order of their results. */
public enum FacetKind {
  QUERY("facet_queries"),
  FIELD("facet_fields"),
  /** The range facet on dates that Solr had until release 6. */
  DATE("facet_dates"),
  RANGE("facet_ranges"),
  INTERVAL("facet_intervals"),
  HEATMAP("facet_heatmaps"),
  PIVOT("facet_pivot");

  static final List<FacetKind> IN_CQL = Stream.of(values()).filter(kind -> kind != DATE).toList();

  private final String column;

  FacetKind(String column) {
    this.column = column;
  }

  /** The key that asks for it in {@code "facet"}. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The parameter that asks for it. */
  public String parameter() {
    return FacetOptions.PREFIX + key();
  }

  /** The name of its result column, which is also its name in Solr's reply. */
  public String column() {
    return column;
  }

  /** The kind that Solr is asked for. */
  public FacetKind inSolr() {
    return this == DATE ? RANGE : this;
  }

  /** Whether its buckets are the values of fields. */
  boolean listsValues() {
    return this == FIELD || this == PIVOT;
  }
}
