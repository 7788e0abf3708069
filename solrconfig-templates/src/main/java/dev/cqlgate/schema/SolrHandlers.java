package dev.cqlgate.schema;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** What every config set offers to requests. */
public final class SolrHandlers {
  /** Stands in for DSE's CqlSearchHandler. It knows the index's default field and operator. */
  public static final String SEARCH = "/solr_query";

  /** For the gateway's own queries. It has none of the index's defaults. */
  public static final String SELECT = "/select";

  /** The query parsers that work. None of them reaches another collection, a host or a file. */
  public static final Set<String> QUERY_PARSERS =
      Set.of(
          "bbox",
          "bool",
          "boost",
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

  /** The parameters that {@link #SEARCH} takes for granted, and {@link #SELECT} must be given. */
  public static Map<String, String> searchDefaults(IndexSchema schema) {
    Map<String, String> defaults = new LinkedHashMap<>();
    // Until Solr 7, and so in every DSE, a query was split at blanks before it was analyzed.
    defaults.put("sow", "true");
    // There edismax also took "and" and "or" for operators.
    defaults.put("lowercaseOperators", "true");
    defaults.put("q.op", schema.config().defaultOperator());
    schema.defaultField().ifPresent(field -> defaults.put("df", field.solrName()));
    for (IndexField field : schema.fields()) {
      // The free text of edismax reaches Solr as it was typed, with the user's names in it.
      if (!field.dynamic()
          && field.as(FieldRole.LUCENE).isPresent()
          && !field.solrName().equals(field.name())) {
        defaults.put("f." + field.name() + ".qf", field.solrName());
      }
    }
    return defaults;
  }
}
