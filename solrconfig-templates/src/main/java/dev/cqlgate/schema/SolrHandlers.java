package dev.cqlgate.schema;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The request handlers and query parsers that every config set has. */
public final class SolrHandlers {
  /** Replaces DSE's CqlSearchHandler. It has the index's default field and operator. */
  public static final String SEARCH = "/solr_query";

  /** For the gateway's own queries. It has none of the index's defaults. */
  public static final String SELECT = "/select";

  /** Lists the terms that are similar to each line of {@code spellcheck.q}. */
  public static final String SPELL = "/spell";

  /**
   * The query parsers that are enabled. None of them can access another collection, a host or a
   * file.
   */
  public static final Set<String> QUERY_PARSERS =
      Set.of(
          "bbox",
          "bool",
          "boost",
          "collapse",
          "complexphrase",
          "dismax",
          "edismax",
          "field",
          "frange",
          "func",
          "geofilt",
          "lucene",
          "maxscore",
          "parent",
          "prefix",
          "query",
          "raw",
          "simple",
          "surround",
          "term",
          "terms");

  private SolrHandlers() {}

  /**
   * The default parameters of {@link #SEARCH}. A request to {@link #SELECT} must state them itself.
   */
  public static Map<String, String> searchDefaults(IndexSchema schema) {
    Map<String, String> defaults = new LinkedHashMap<>();
    // Until Solr 7, and so in every DSE, a query was split at whitespace before it was analyzed.
    defaults.put("sow", "true");
    // In those releases edismax also treated "and" and "or" as operators.
    defaults.put("lowercaseOperators", "true");
    defaults.put("q.op", schema.config().defaultOperator());
    schema.defaultField().ifPresent(field -> defaults.put("df", field.solrName()));
    for (IndexField field : schema.fields()) {
      // An alias lets edismax resolve the user's name for a field that has another name in Solr.
      if (!field.dynamic()
          && field.as(FieldRole.LUCENE).isPresent()
          && !field.solrName().equals(field.name())) {
        defaults.put("f." + field.name() + ".qf", field.solrName());
      }
    }
    return defaults;
  }
}
