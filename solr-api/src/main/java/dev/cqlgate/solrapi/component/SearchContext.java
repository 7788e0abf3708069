package dev.cqlgate.solrapi.component;

import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.solrapi.documents.DocumentReader;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.PartitionSearch;
import dev.cqlgate.translator.QueryTranslation;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.field.FieldResolver;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.translator.lucene.QueryRewriter;
import dev.cqlgate.translator.lucene.UserParameters;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.TableShape;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.util.NamedList;

/** What the components of one search share. Only the session's thread may use it. */
public final class SearchContext implements TranslatedQuery {
  private final Parameters parameters;
  private final SearchScope scope;
  private final int maxNesting;
  private final QueryTranslation translation;
  private final DocumentReader documents;
  private SearchOptions options = SearchOptions.DEFAULTS;
  private boolean looksBeyondHits;
  private JoinResults joined = JoinResults.NONE;

  /** The masked columns and the number of joins that were last authorized. */
  private List<Object> authorized = List.of();

  public SearchContext(Parameters parameters, SearchScope scope, int maxNesting) {
    this.parameters = parameters;
    this.scope = scope;
    this.maxNesting = maxNesting;
    this.translation =
        new QueryTranslation(table(), schema(), new UserParameters(parameters.asMap()), maxNesting);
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
    looksBeyondHits = true;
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
    return fields().withUserFieldNames(message);
  }
}
