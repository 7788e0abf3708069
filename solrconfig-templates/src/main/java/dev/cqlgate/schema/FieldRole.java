package dev.cqlgate.schema;

/** What a Solr field is used for. One Solr field often has several roles for a user's field. */
public enum FieldRole {
  /** Terms and ranges in Lucene queries, function queries and spatial queries. */
  LUCENE,

  /** The word predicates and highlighting. */
  WORDS,

  /** {@code =}, {@code !=} and IN; for text also LIKE and the whole-value predicates. */
  EXACT,

  /** Ranges in CQL predicates, and range facets. */
  RANGE,

  /** Sorting. It is {@link #RANGE} where that exists. */
  SORT,

  /** Field and pivot facets. */
  FACET,

  /**
   * Overlapping parts of texts that are too long for one term. A search for {@code %middle%} must
   * look here as well as in {@link #EXACT}, which holds only the ends of such a text.
   */
  LONG_PARTS
}
