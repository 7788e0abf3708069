package dev.cqlgate.translator;

import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.translator.facet.FacetRequest;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.translator.lucene.FunctionRewriter;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.where.Condition;
import dev.cqlgate.translator.where.FetchedRow;
import dev.cqlgate.translator.where.Operands.Evaluator;
import dev.cqlgate.translator.where.Restrictions;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.PartitionKey;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Builds the Solr parameters of one execution from its query, filters, sort and facets. It is
 * changed only by the thread that binds the plan, and is read-only after {@link #restrict}.
 */
final class Translation {
  private static final List<String> ALL_ROWS = List.of(LuceneSyntax.ALL_ROWS);

  private final TableShape table;
  private final IndexSchema schema;
  private final QueryTranslation conditions;
  private final FieldResolver fields;
  private final SolrParameters request;
  private final Optional<Facets> facets;
  private final String query;
  private final List<SortKey> sort;
  private final List<Condition> filters = new ArrayList<>();
  private boolean inOnePartition;
  private boolean byPredicatesAlone;

  Translation(
      SolrQuery given,
      List<SortKey> orderBy,
      boolean json,
      TableShape table,
      IndexSchema schema,
      int maxNesting) {
    if (given.sort().isPresent() && !orderBy.isEmpty()) {
      throw new InvalidSearchException("A search can have ORDER BY or \"sort\", but not both");
    }
    this.table = table;
    this.schema = schema;
    this.conditions = new QueryTranslation(table, schema, maxNesting);
    this.fields = conditions.fields();
    this.request = conditions.request();
    this.query = conditions.mainQuery(given.query());
    given.filters().forEach(conditions::addFilter);
    QueryRewriter queries = conditions.queries();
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
    for (Evaluator<String> words : restrictions.wordQueries()) {
      scoring.add("{!lucene q.op=AND v=" + request.refer(words.evaluate(cells)) + "}");
    }
    if (scoring.isEmpty() || !query.equals(LuceneSyntax.ALL_ROWS)) {
      scoring.add(query);
    }
    request.add("q", scoring.size() == 1 ? scoring.get(0) : conjunction(scoring));
    restrictions.filters().forEach(filter -> filters.add(filter.evaluate(cells)));
    filters.forEach(filter -> request.add("fq", LuceneSyntax.UNCACHED + filter.query()));
    inOnePartition = restrictions.partition().isPresent();
    byPredicatesAlone = restrictions.solrQuery().isEmpty();
    restrictions.partition().ifPresent(partition -> routeTo(partition.evaluate(cells)));
  }

  /** Adds a filter that is in Solr's own terms. Call it before {@link #restrict}. */
  void addFilter(String solrQuery) {
    request.add("fq", solrQuery);
  }

  /** Makes a query that has no filter of its own match the placeholders of rejected rows too. */
  void includeRejectedRows() {
    String rejected = LuceneSyntax.range(DocumentFields.REJECTED, null, true, null, true);
    request
        .remove("fq")
        .add("fq", LuceneSyntax.anyOf(List.of(DocumentFields.LIVE_FILTER, rejected)));
  }

  /** Records the columns that were touched while the statement was planned. */
  void touchAll(Set<String> columns) {
    fields.touchAll(columns);
  }

  /** A copy of the parameters that every request of this execution starts from. */
  SolrParameters newRequest() {
    return request.copy();
  }

  TableShape table() {
    return table;
  }

  List<JoinCall> joins() {
    return conditions.joins();
  }

  PartitionSearch joined(JoinCall join, TableShape other, IndexSchema otherSchema) {
    return conditions.joined(join, other, otherSchema);
  }

  /** The search by those of its conditions that need no join; empty if it has none. */
  Optional<PartitionSearch> withoutJoins() {
    return conditions.withoutJoins(
        facets.filter(all -> !all.cost().excludedTags().isEmpty()).isPresent());
  }

  Optional<Facets> facets() {
    return facets;
  }

  List<String> maskedColumns() {
    return fields.maskedColumns();
  }

  String withUserFieldNames(String message) {
    return fields.withUserFieldNames(message);
  }

  /** Whether a row meets the comparisons on whole values. */
  boolean accepts(FetchedRow row) {
    for (Condition filter : filters) {
      if (!filter.test().test(row)) {
        return false;
      }
    }
    return true;
  }

  /** The sort order. It ends with the row's rank, so the order does not depend on the page size. */
  List<SortKey> order() {
    List<SortKey> order = new ArrayList<>(sort);
    if (order.isEmpty() && !ALL_ROWS.equals(request.get("q"))) {
      order.add(SortKey.RELEVANCE);
    }
    if (inOnePartition) {
      order.addAll(ClusteringSortKeys.after(order, table, schema));
    } else if (order.isEmpty() && byPredicatesAlone) {
      order.addAll(ClusteringSortKeys.byPartition(table, schema));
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
        table.clustering().isEmpty()
            ? LuceneSyntax.term(DocumentFields.ID, new RowKey(partition, List.of()).solrId())
            : LuceneSyntax.term(DocumentFields.PARTITION, partition.term());
    request.add("fq", LuceneSyntax.UNCACHED + filter);
    request.add("_route_", partition.route());
  }
}
