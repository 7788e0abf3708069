package dev.cqlgate.translator;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.facet.StatisticsRequest;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.ComputedColumn;
import dev.cqlgate.translator.select.ComputedColumn.Highlight;
import dev.cqlgate.translator.select.Count;
import dev.cqlgate.translator.select.SelectList;
import dev.cqlgate.translator.select.SinglePass;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.TableShape;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * One execution of a search, translated: the requests that it can send to Solr's search handler.
 */
@ThreadSafe
public final class SolrSearch implements TranslatedQuery {
  /** The cursor before the first hit. */
  public static final String FIRST_CURSOR = "*";

  private final Translation translation;
  private final IndexSchema schema;
  private final SolrQuery query;
  private final RowLimit limit;
  private final Optional<Count> count;
  private final SelectList selectList;
  private final Optional<SinglePass> singlePass;
  private final List<SortKey> order;

  /** Gives a copy of the parameters that each request starts from. */
  private final Supplier<SolrParameters> base;

  SolrSearch(
      Translation translation,
      IndexSchema schema,
      SolrQuery query,
      RowLimit limit,
      Optional<Count> count,
      SelectList selectList,
      Optional<SinglePass> singlePass) {
    this.translation = translation;
    this.schema = schema;
    this.query = query;
    this.limit = limit;
    this.count = count;
    this.selectList = selectList;
    this.singlePass = singlePass;
    this.order = translation.order();
    this.base = translation::newRequest;
  }

  private SolrSearch(SolrSearch search, Supplier<SolrParameters> base) {
    this.translation = search.translation;
    this.schema = search.schema;
    this.query = search.query;
    this.limit = search.limit;
    this.count = search.count;
    this.selectList = search.selectList;
    this.singlePass = search.singlePass;
    this.order = search.order;
    this.base = base;
  }

  @Override
  public SearchOptions options() {
    return query.options();
  }

  @Override
  public String query() {
    return query.query();
  }

  /** The most rows to give, over all pages. */
  public long limit() {
    return limit.rows();
  }

  /** A warning if the default limit cuts the rows of a token range that has this many hits. */
  public Optional<String> limitWarning(long hits) {
    return limit.unintended() && returnsRows() && hits - options().start() > limit()
        ? Optional.of(
            "This token range has %d matching rows, and the default limit gives %d of them. For all, add \"paging\":\"driver\" to the JSON of solr_query, or set cql_solr_query_paging to driver"
                .formatted(hits, limit()))
        : Optional.empty();
  }

  /** Whether the result is rows of the table, rather than a count or facets. */
  public boolean returnsRows() {
    return count.isEmpty() && translation.facets().isEmpty();
  }

  /** Present where the result is a count. */
  public Optional<Count> count() {
    return count;
  }

  /** Present where the result is facets, whatever the select list says. */
  public Optional<Facets> facets() {
    return translation.facets();
  }

  /** Present where the query asks for rows from the index alone, and the index holds them. */
  public Optional<SinglePass> singlePass() {
    return singlePass;
  }

  /** Whether a row that the {@code FetchPlan} read still meets the search's comparisons. */
  public boolean accepts(List<String> columns, List<ByteBuffer> cells) {
    // The last column of a name is used, because the select list comes first and may have an alias
    // of the same name.
    return translation.accepts(
        name -> Optional.of(columns.lastIndexOf(name)).filter(at -> at >= 0).map(cells::get));
  }

  @Override
  public List<String> maskedColumns() {
    return translation.maskedColumns();
  }

  @Override
  public List<JoinCall> joins() {
    return translation.joins();
  }

  @Override
  public PartitionSearch joined(JoinCall join, TableShape table, IndexSchema tableSchema) {
    return translation.joined(join, table, tableSchema);
  }

  @Override
  public Optional<PartitionSearch> withoutJoins() {
    return translation.withoutJoins();
  }

  public SolrSearch with(JoinResults results) {
    return new SolrSearch(this, results.addTo(translation.newRequest(), translation.table())::copy);
  }

  @Override
  public String withUserFieldNames(String message) {
    return translation.withUserFieldNames(message);
  }

  /** Whether hits include column values or highlights, so that each may be as large as its row. */
  public boolean hitsCarryText() {
    return singlePass.isPresent()
        || selectList.computed().stream().anyMatch(Highlight.class::isInstance);
  }

  /** The sort order of the hits. A cursor is valid only with the same order. */
  public String order() {
    return order.stream().map(SortKey::asSolr).collect(Collectors.joining(","));
  }

  /**
   * Whether the order depends on scores or other index statistics, so that a cursor goes stale when
   * the index changes.
   */
  public boolean orderDependsOnIndexState() {
    return order.stream().anyMatch(SortKey::dependsOnIndexState);
  }

  /** A request for the total and the facets, without any hits. */
  public Map<String, List<String>> summaryRequest() {
    return base.get().add("rows", 0).asMap();
  }

  /** A request for statistics of the rows that the facets count, for Solr's standard handler. */
  public Map<String, List<String>> statisticsRequest(StatisticsRequest statistics) {
    SolrParameters request = statistics.ofHits(base.get());
    SolrHandlers.searchDefaults(schema)
        .forEach((name, value) -> request.addOnce(name, List.of(value)));
    return request.asMap();
  }

  /** A request for all hits at once. It has no cursor, which saves Solr the slow sort by id. */
  public Map<String, List<String>> allHitsRequest() {
    SolrParameters request = base.get().add("sort", order()).add("rows", limit());
    return withDetails(options().start() > 0 ? request.add("start", options().start()) : request)
        .asMap();
  }

  /** A request for the hits after a cursor, with their scores, highlights and stored cells. */
  public Map<String, List<String>> hitsRequest(String cursor, int rows) {
    return withDetails(afterCursor(cursor, rows)).asMap();
  }

  /** A request for only the keys of the hits after a cursor, for hits that will be skipped. */
  public Map<String, List<String>> keysRequest(String cursor, int rows) {
    return afterCursor(cursor, rows).add("fl", keyFields()).asMap();
  }

  /**
   * A request for those of the given documents that still match. Its reply has the current cursor
   * after the last of them.
   */
  public Map<String, List<String>> lookupRequest(List<String> ids) {
    List<String> terms = ids.stream().map(id -> LuceneSyntax.term(DocumentFields.ID, id)).toList();
    SolrParameters request = afterCursor(FIRST_CURSOR, ids.size());
    return withDetails(request.add("fq", LuceneSyntax.UNCACHED + LuceneSyntax.anyOf(terms)))
        .asMap();
  }

  private SolrParameters afterCursor(String cursor, int rows) {
    return base.get()
        .add("sort", order() + "," + DocumentFields.ID + " asc")
        .add("cursorMark", cursor)
        .add("rows", rows);
  }

  private String keyFields() {
    String key = DocumentFields.ID + "," + DocumentFields.KEY;
    return orderDependsOnIndexState() ? key + "," + DocumentFields.HASH : key;
  }

  private SolrParameters withDetails(SolrParameters request) {
    StringBuilder wanted = new StringBuilder(keyFields());
    singlePass.ifPresent(
        pass -> pass.solrFields().forEach(field -> wanted.append(',').append(field)));
    for (ComputedColumn column : selectList.computed()) {
      if (column instanceof Highlight highlight) {
        addHighlight(highlight, request);
      } else {
        wanted.append(',').append(SortKey.SCORE);
      }
    }
    return request.add("fl", wanted);
  }

  /**
   * Requests highlights of the words that matched in the column, or in a field that it is copied
   * to.
   */
  private void addHighlight(Highlight highlight, SolrParameters request) {
    if (request.get("hl").isEmpty()) {
      request.add("hl", true).add("hl.method", "unified").add("hl.encoder", "html");
      request.add("hl.bs.type", "WHOLE").add("hl.maxAnalyzedChars", Integer.MAX_VALUE - 1);
    }
    request.add("hl.fl", highlight.solrName());
    String matchedFields = "f." + highlight.solrName() + ".hl.queryFieldPattern";
    request.add(matchedFields, highlight.solrName());
    schema.fields().stream()
        .filter(field -> field.columns().contains(highlight.column().name()))
        .map(IndexField::solrName)
        .filter(name -> !name.equals(highlight.solrName()))
        .forEach(name -> request.add(matchedFields, name));
  }
}
