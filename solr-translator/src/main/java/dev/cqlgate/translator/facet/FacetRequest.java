package dev.cqlgate.translator.facet;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.json.JsonMembers;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Translates DSE's {@code "facet"} object into Solr's classic facet parameters. The object's keys
 * are those parameters without the prefix {@code facet.}.
 */
public final class FacetRequest {
  private final List<Facet> facets;

  public FacetRequest(
      JsonMembers json, FieldResolver fields, QueryRewriter queries, SolrParameters request) {
    if (!json.objectKeys().isEmpty()) {
      throw new InvalidSearchException(
          "%s in \"facet\" cannot be an object. Give options as keys of \"facet\" itself, such as \"limit\" or \"f.name.limit\""
              .formatted(quote(json.objectKeys().iterator().next())));
    }
    Map<String, List<String>> given = new LinkedHashMap<>();
    json.scalarKeys().forEach(key -> given.put(key, json.all(key)));
    this.facets = FacetPlanner.plan(given, FacetSyntax.CQL, fields, queries, request);
    if (facets.isEmpty()) {
      throw new InvalidSearchException(
          "\"facet\" asks for no facet. Give it a \"field\", \"query\", \"range\", \"pivot\" or \"interval\"");
    }
    FacetBatch batch = new FacetBatch();
    facets.forEach(batch::add);
    batch.addTo(request);
  }

  /** The facets that were added to the request, for a SELECT with or without JSON. */
  public Facets facets(boolean json) {
    return new Facets(facets, FacetCost.of(facets, facet -> List.of()), json);
  }
}
