package dev.cqlgate.translator;

import dev.cqlgate.translator.facet.FacetRequest;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.translator.lucene.FunctionRewriter;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.Fields;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.where.Condition;
import dev.cqlgate.translator.where.Operands.Bound;
import dev.cqlgate.translator.where.Restrictions;
import dev.cqlgate.translator.where.RowCells;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.PartitionKey;
import dev.cqlgate.types.RowKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One execution's query, filters, sort and facets, on their way into a Solr request. */
final class Translation {
  final Fields fields;
  final SolrParameters request = new SolrParameters();
  final Optional<Facets> facets;
  private final String query;
  private final List<SortKey> sort;
  private final List<Condition> filters = new ArrayList<>();
  private boolean inOnePartition;
  private boolean byPredicatesAlone;

  Translation(SolrQuery given, List<SortKey> orderBy, boolean json, Fields fields, int maxNesting) {
    if (given.sort().isPresent() && !orderBy.isEmpty()) {
      throw new InvalidSearchException("A search can have ORDER BY or \"sort\", but not both");
    }
    QueryRewriter queries = new QueryRewriter(fields, request, maxNesting);
    this.fields = fields;
    this.query = queries.mainQuery(given.query());
    request.add("fq", DocumentFields.LIVE_FILTER);
    given.filters().forEach(filter -> request.add("fq", queries.query(filter)));
    given.options().timeAllowed().ifPresent(time -> request.add("timeAllowed", time.toMillis()));
    if (given.options().tolerant()) {
      request.add("shards.tolerant", true);
    }
    given.timeZone().ifPresent(zone -> request.add("TZ", zone));
    this.sort =
        given
            .sort()
            .map(text -> new FunctionRewriter(text, fields, queries, maxNesting).sortKeys())
            .orElse(orderBy);
    this.facets =
        given.facet().map(facet -> new FacetRequest(facet, fields, queries, request).facets(json));
  }

  /** Joins the rest of the WHERE clause to the query, which completes the request. */
  void restrict(Restrictions restrictions, List<Optional<ByteBuffer>> cells) {
    List<String> scoring = new ArrayList<>();
    for (Bound<String> words : restrictions.wordQueries()) {
      scoring.add("{!lucene q.op=AND v=" + request.refer(words.in(cells)) + "}");
    }
    if (scoring.isEmpty() || !query.equals(Lucene.ALL_ROWS)) {
      scoring.add(query);
    }
    request.add("q", scoring.size() == 1 ? scoring.get(0) : conjunction(scoring));
    restrictions.filters().forEach(filter -> filters.add(filter.in(cells)));
    filters.forEach(filter -> request.add("fq", Lucene.UNCACHED + filter.query()));
    inOnePartition = restrictions.partition().isPresent();
    byPredicatesAlone = restrictions.solrQuery().isEmpty();
    restrictions.partition().ifPresent(partition -> routeTo(partition.in(cells)));
  }

  /** Whether a row meets the comparisons on whole values. */
  boolean accepts(RowCells row) {
    for (Condition filter : filters) {
      if (!filter.test().test(row)) {
        return false;
      }
    }
    return true;
  }

  /** The key breaks every tie, so the same rows come in the same order whatever the page size. */
  List<SortKey> order() {
    List<SortKey> order = new ArrayList<>(sort);
    if (order.isEmpty() && !List.of(Lucene.ALL_ROWS).equals(request.asMap().get("q"))) {
      order.add(SortKey.RELEVANCE);
    }
    if (inOnePartition) {
      order.addAll(ClusteringOrder.after(order, fields));
    } else if (order.isEmpty() && byPredicatesAlone) {
      order.addAll(ClusteringOrder.byPartition(fields));
    }
    order.add(SortKey.TIE_BREAKER);
    return order;
  }

  private String conjunction(List<String> queries) {
    StringBuilder all = new StringBuilder("{!bool");
    queries.forEach(required -> all.append(" must=").append(request.refer(required)));
    return all.append('}').toString();
  }

  private void routeTo(PartitionKey partition) {
    String filter =
        fields.table().clustering().isEmpty()
            ? Lucene.term(DocumentFields.ID, new RowKey(partition, List.of()).solrId())
            : Lucene.term(DocumentFields.PARTITION, partition.term());
    request.add("fq", Lucene.UNCACHED + filter);
    request.add("_route_", partition.route());
  }
}
