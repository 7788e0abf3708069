package dev.cqlgate.solrapi.component;

import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.documents.DocumentReader;
import dev.cqlgate.solrapi.documents.UniqueKey;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.PartitionSearch;
import dev.cqlgate.translator.QueryTranslation;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.lucene.UniqueKeyWriter;
import dev.cqlgate.translator.lucene.UserParameters;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;

/**
 * What the components of one search share. After planning, only the session's thread may use it.
 */
public final class SearchContext implements TranslatedQuery {
  private final Parameters parameters;
  private final SearchScope scope;
  private final int maxNesting;
  private final QueryTranslation translation;
  private final DocumentReader documents;
  private SearchOptions options = SearchOptions.DEFAULTS;
  private boolean looksBeyondHits;
  private boolean excludesFilters;
  private List<SolrDocument> hits = List.of();
  private JoinResults joined = JoinResults.NONE;

  /** The masked columns and the number of joins that were last authorized. */
  private List<Object> authorized = List.of();

  public SearchContext(Parameters parameters, SearchScope scope, int maxNesting) {
    this.parameters = parameters;
    this.scope = scope;
    this.maxNesting = maxNesting;
    this.translation =
        new QueryTranslation(table(), schema(), new UserParameters(parameters.asMap()), maxNesting);
    translation
        .queries()
        .allowUniqueKey(
            new UniqueKeyWriter(table(), translation.fields(), new UniqueKey(table())::parse));
    this.documents = new DocumentReader(parameters.all("fl"), translation, scope);
  }

  /** The user's parameters, merged with the handler's. */
  public Parameters parameters() {
    return parameters;
  }

  public SearchScope scope() {
    return scope;
  }

  public TableShape table() {
    return scope.index().shape();
  }

  public IndexSchema schema() {
    return scope.index().schema();
  }

  public int maxNesting() {
    return maxNesting;
  }

  public QueryTranslation translation() {
    return translation;
  }

  public FieldResolver fields() {
    return translation.fields();
  }

  public QueryRewriter queries() {
    return translation.queries();
  }

  /** The main request to Solr, which is sent once every component has planned, if it has a q. */
  public SolrParameters request() {
    return translation.request();
  }

  public DocumentReader documents() {
    return documents;
  }

  public void setOptions(SearchOptions given) {
    options = given;
  }

  /**
   * Notes that a part of the search concerns rows beside its hits, as a facet that excludes a
   * filter does. Its joins are then read for all rows.
   */
  public void lookBeyondHits() {
    lookBeyondConditions();
    excludesFilters = true;
  }

  /** Like {@link #lookBeyondHits}, for a part that sends requests with conditions of its own. */
  public void lookBeyondConditions() {
    looksBeyondHits = true;
  }

  /** Whether a part of the main request may leave out some of its filters. */
  public boolean excludesFilters() {
    return excludesFilters;
  }

  /**
   * Solr's documents for the hits in the reply, from all groups, once the query has written them.
   */
  public List<SolrDocument> hits() {
    return hits;
  }

  public void setHits(List<SolrDocument> found) {
    hits = found;
  }

  /** The hits in a reply of Solr. A partial one may have none. */
  public static SolrDocumentList hitsOf(NamedList<Object> solr) {
    return solr.get("response") instanceof SolrDocumentList found ? found : new SolrDocumentList();
  }

  /** A query for exactly these documents. As a filter, it can have any number of them. */
  public static String queryFor(List<SolrDocument> documents) {
    return LuceneSyntax.anyOf(
        documents.stream()
            .map(hit -> LuceneSyntax.term(DocumentFields.ID, Hit.idOf(hit)))
            .toList());
  }

  /** The number of hits of a request that has only conditions. */
  public CompletableFuture<Long> count(SolrParameters conditions) {
    return send(SolrHandlers.SELECT, conditions.add("rows", 0))
        .thenApply(reply -> hitsOf(reply).getNumFound());
  }

  /** Authorizes all that has been translated so far, unless it is authorized already. */
  public CompletableFuture<Void> authorize() {
    List<Object> needed = List.of(maskedColumns(), joins().size());
    if (needed.equals(authorized)) {
      return CompletableFuture.allOf();
    }
    return scope
        .authorize(this)
        .thenAccept(
            results -> {
              authorized = needed;
              joined = results;
            });
  }

  /** A request that was made from {@link #request}, with the index's defaults and its joins. */
  public SolrParameters completed(SolrParameters request) {
    SolrParameters whole = request.copy();
    SolrHandlers.searchDefaults(schema())
        .forEach((name, value) -> whole.addOnce(name, List.of(value)));
    return joins().isEmpty() ? whole : joined.addTo(whole, table());
  }

  /** Authorizes, completes and sends a request. */
  public CompletableFuture<NamedList<Object>> send(String handler, SolrParameters request) {
    return authorize().thenCompose(allowed -> scope.send(handler, completed(request)));
  }

  @Override
  public SearchOptions options() {
    return options;
  }

  @Override
  public String query() {
    return parameters.text("q").orElse("");
  }

  @Override
  public List<String> maskedColumns() {
    return fields().maskedColumns();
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
    return looksBeyondHits || request().get("q").isEmpty()
        ? Optional.empty()
        : translation.withoutJoins(false);
  }

  @Override
  public String withUserFieldNames(String message) {
    return new UserWording(fields()).ofError(fields().withUserFieldNames(message));
  }
}
