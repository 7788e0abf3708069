package dev.cqlgate.translator;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.translator.facet.Facets;
import dev.cqlgate.translator.facet.StatisticsRequest;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.json.SolrQuery;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.Lucene;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.ComputedColumn;
import dev.cqlgate.translator.select.ComputedColumn.Highlight;
import dev.cqlgate.translator.select.Count;
import dev.cqlgate.translator.select.SelectList;
import dev.cqlgate.translator.select.SinglePass;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One execution of a search, translated: the requests that it can send to Solr's search handler.
 */
public final class SolrSearch {
  /** The cursor before the first hit. */
  public static final String FIRST_CURSOR = "*";

  private final Translation translation;
  private final SolrQuery query;
  private final long limit;
  private final Optional<Count> count;
  private final SelectList selectList;
  private final Optional<SinglePass> singlePass;
  private final List<SortKey> order;

  SolrSearch(
      Translation translation,
      SolrQuery query,
      long limit,
      Optional<Count> count,
      SelectList selectList,
      Optional<SinglePass> singlePass) {
    this.translation = translation;
    this.query = query;
    this.limit = limit;
    this.count = count;
    this.selectList = selectList;
    this.singlePass = singlePass;
    this.order = translation.order();
  }

  public SearchOptions options() {
    return query.options();
  }

  /** The main query as the user wrote it. */
  public String query() {
    return query.query();
  }

  /** The most rows to give, over all pages. */
  public long limit() {
    return limit;
  }

  /** Whether the result is rows of the table, rather than a count or facets. */
  public boolean returnsRows() {
    return count.isEmpty() && translation.facets.isEmpty();
  }

  /** Present where the result is a count. */
  public Optional<Count> count() {
    return count;
  }

  /** Present where the result is facets, whatever the select list says. */
  public Optional<Facets> facets() {
    return translation.facets;
  }

  /** Present where the query asks for rows from the index alone, and the index holds them. */
  public Optional<SinglePass> singlePass() {
    return singlePass;
  }

  /** Whether a row, as a statement of the fetch plan gave it, still meets the comparisons. */
  public boolean accepts(List<String> columns, List<ByteBuffer> cells) {
    // The tested columns follow the select list, where an alias may have the same name.
    return translation.accepts(
        name -> Optional.of(columns.lastIndexOf(name)).filter(at -> at >= 0).map(cells::get));
  }

  /** The masked columns that the search matches, sorts, facets or highlights by. */
  public List<String> maskedColumns() {
    List<String> masked = new ArrayList<>();
    for (String name : translation.fields.touchedColumns()) {
      if (translation.fields.table().column(name).filter(Column::masked).isPresent()) {
        masked.add(name);
      }
    }
    return masked;
  }

  /** Puts the user's names in place of the hidden fields that a message of Solr's speaks of. */
  public String inUsersTerms(String message) {
    return translation.fields.inUsersTerms(message);
  }

  /** Whether hits bring text along, so that each may be as large as its row. */
  public boolean hitsCarryText() {
    return singlePass.isPresent()
        || selectList.computed().stream().anyMatch(Highlight.class::isInstance);
  }

  /** The order of the hits. A cursor means something in this order alone. */
  public String order() {
    return order.stream().map(SortKey::asSolr).collect(Collectors.joining(","));
  }

  /** Whether the order rests on scores, so that a cursor goes stale when the index changes. */
  public boolean orderDrifts() {
    return order.stream().anyMatch(SortKey::drifts);
  }

  /** The total and the facets, without any hit. */
  public Map<String, List<String>> summaryRequest() {
    return translation.request.copy().add("rows", 0).asMap();
  }

  /** The statistics of the rows that the facets count, for Solr's standard handler. */
  public Map<String, List<String>> statisticsRequest(StatisticsRequest statistics) {
    SolrParameters request = statistics.ofHits(translation.request);
    SolrHandlers.searchDefaults(translation.fields.schema())
        .forEach((name, value) -> request.addOnce(name, List.of(value)));
    return request.asMap();
  }

  /** Tells which of these values of facets some row still has: see {@link Facets#unused}. */
  public Map<String, List<String>> usageRequest(List<Facets.Bucket> buckets) {
    return Facets.usageRequest(buckets).add("shards.tolerant", options().tolerant()).asMap();
  }

  /** The hits of the whole result. Without a cursor, Solr need not sort by id, which is slow. */
  public Map<String, List<String>> wholeRequest() {
    SolrParameters request = translation.request.copy().add("sort", order()).add("rows", limit);
    return withDetails(options().start() > 0 ? request.add("start", options().start()) : request)
        .asMap();
  }

  /** The hits after a cursor, with all that their rows need. */
  public Map<String, List<String>> hitsRequest(String cursor, int rows) {
    return withDetails(afterCursor(cursor, rows)).asMap();
  }

  /** The same without scores, highlights and cells, for hits that will be passed over. */
  public Map<String, List<String>> keysRequest(String cursor, int rows) {
    return afterCursor(cursor, rows).add("fl", keyFields()).asMap();
  }

  /** Those of the documents that still match, with the cursor that now lies after the last. */
  public Map<String, List<String>> lookupRequest(List<String> ids) {
    List<String> terms = ids.stream().map(id -> Lucene.term(DocumentFields.ID, id)).toList();
    SolrParameters request = afterCursor(FIRST_CURSOR, ids.size());
    return withDetails(request.add("fq", Lucene.UNCACHED + Lucene.anyOf(terms))).asMap();
  }

  private SolrParameters afterCursor(String cursor, int rows) {
    return translation
        .request
        .copy()
        .add("sort", order() + "," + DocumentFields.ID + " asc")
        .add("cursorMark", cursor)
        .add("rows", rows);
  }

  private String keyFields() {
    String key = DocumentFields.ID + "," + DocumentFields.KEY;
    return orderDrifts() ? key + "," + DocumentFields.HASH : key;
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

  /** Marks the words that matched in the column itself, or in a field that it is copied to. */
  private void addHighlight(Highlight highlight, SolrParameters request) {
    if (!request.asMap().containsKey("hl")) {
      request.add("hl", true).add("hl.method", "unified").add("hl.encoder", "html");
      request.add("hl.bs.type", "WHOLE").add("hl.maxAnalyzedChars", Integer.MAX_VALUE - 1);
    }
    request.add("hl.fl", highlight.solrName());
    String matchedFields = "f." + highlight.solrName() + ".hl.queryFieldPattern";
    request.add(matchedFields, highlight.solrName());
    translation.fields.schema().fields().stream()
        .filter(field -> field.columns().contains(highlight.column().name()))
        .map(IndexField::solrName)
        .filter(name -> !name.equals(highlight.solrName()))
        .forEach(name -> request.add(matchedFields, name));
  }
}
