package dev.cqlgate.solrapi.handler;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.debug.DebugComponent;
import dev.cqlgate.solrapi.facet.FacetComponent;
import dev.cqlgate.solrapi.facet.JsonFacetComponent;
import dev.cqlgate.solrapi.facet.StatsComponent;
import dev.cqlgate.solrapi.highlight.HighlightComponent;
import dev.cqlgate.solrapi.mlt.MoreLikeThisComponent;
import dev.cqlgate.solrapi.mlt.MoreLikeThisQuery;
import dev.cqlgate.solrapi.query.ExpandComponent;
import dev.cqlgate.solrapi.query.QueryComponent;
import dev.cqlgate.solrapi.terms.TermsComponent;
import java.util.LinkedHashMap;
import java.util.Map;

/** The components of a search handler that names none, by Solr's names and in Solr's order. */
final class StandardComponents {
  private StandardComponents() {}

  static Map<String, Component> byName() {
    Map<String, Component> all = new LinkedHashMap<>();
    all.put("query", new MoreLikeThisQuery(new QueryComponent()));

    all.put("facet", new FacetComponent());
    all.put("facet_module", new JsonFacetComponent());

    all.put("mlt", new MoreLikeThisComponent());
    all.put("highlight", new HighlightComponent());

    all.put("stats", new StatsComponent());

    all.put("expand", new ExpandComponent());

    all.put("terms", new TermsComponent());

    all.put("debug", new DebugComponent());

    return all;
  }
}
