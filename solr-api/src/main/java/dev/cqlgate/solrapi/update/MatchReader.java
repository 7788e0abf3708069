package dev.cqlgate.solrapi.update;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.datastax.oss.driver.api.core.ProtocolVersion;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import com.datastax.oss.driver.api.core.uuid.Uuids;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.schema.document.DocumentMapper;
import dev.cqlgate.search.ScopedRequest;
import dev.cqlgate.search.SearchScope;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.Query;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.ApiRequest;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.json.SearchOptions;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.select.Hit;
import dev.cqlgate.types.BoundValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.DocumentFields;
import dev.cqlgate.types.RowKey;
import dev.cqlgate.types.TableShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.solr.common.SolrDocumentList;

/**
 * Reads the rows that the query of a delete matches, a page at a time. Each page is a search of its
 * own, within the limits of one.
 *
 * <p>The index may lag, so a hit counts only if its row is still what was indexed.
 */
final class MatchReader {
  static final String FIRST_CURSOR = "*";

  /**
   * One page of hits.
   *
   * @param current the rows that matched at {@code asOfMicros}
   * @param outdated the hits whose rows have changed or gone since they were indexed
   * @param next the cursor of the next page, if there can be one
   */
  record Page(
      List<RowKey> current, List<RowKey> outdated, long asOfMicros, Optional<String> next) {}

  private record Hits(List<Hit> hits, Optional<String> next) {}

  private final UpdateServices services;
  private final ApiRequest request;
  private final TableShape table;
  private final UpdateOptions options;
  private final String query;
  private boolean seesIndexedCells;

  MatchReader(
      UpdateServices services,
      ApiRequest request,
      TableShape table,
      UpdateOptions options,
      String query) {
    this.services = services;
    this.request = request;
    this.table = table;
    this.options = options;
    this.query = query;
  }

  /**
   * Fails if the query is invalid, its user may not run it, or the index is incomplete. Call it
   * first.
   */
  CompletableFuture<Void> check() {
    return inScope(
            scope -> find(scope, FIRST_CURSOR, 0).thenCompose(none -> seesIndexedCells(scope)))
        .thenAccept(sees -> seesIndexedCells = sees);
  }

  CompletableFuture<Page> read(String cursor, int rows) {
    if (!seesIndexedCells) {
      return inScope(scope -> find(scope, cursor, rows))
          .thenCompose(found -> compareAfterCommit(found, cursor, rows));
    }
    return inScope(
        scope -> find(scope, cursor, rows).thenCompose(found -> compareWithRows(scope, found)));
  }

  private CompletableFuture<Hits> find(SearchScope scope, String cursor, int rows) {
    SearchContext search =
        new SearchContext(Parameters.of("q", query), scope, services.maxNesting());
    boolean tolerant = options.allowsPartialDeletes();
    search.setOptions(
        new SearchOptions(
            0,
            Optional.empty(),
            Optional.empty(),
            false,
            true,
            tolerant,
            Optional.empty(),
            Optional.empty()));
    SolrParameters solr = search.request();
    solr.add("q", search.translation().mainQuery(query))
        .add("fl", String.join(",", DocumentFields.ID, DocumentFields.KEY, DocumentFields.HASH))
        .add("sort", DocumentFields.ID + " asc")
        .add("cursorMark", cursor)
        .add("shards.tolerant", tolerant)
        .add("rows", rows);
    if (!search.joins().isEmpty()) {
      throw new InvalidSearchException(
          "A delete cannot have a {!join}, whose matches may change as rows go. Search for the keys, and delete those by id");
    }
    MatchAllQueries.requireCondition(query, search.fields());
    if (RelativeRanges.occurIn(solr)) {
      throw new InvalidSearchException(
          "A delete cannot have a {!frange} of a score, a rank or a statistic of the index, which changes as rows go. Search for the keys, and delete those by id");
    }
    return search
        .authorize()
        .thenRun(() -> requireComplete(scope))
        .thenCompose(complete -> search.send(SolrHandlers.SEARCH, solr))
        .thenApply(
            reply -> {
              if (scope.isPartial()) {
                options.warn("Solr's results were partial, so matching rows may remain.");
              }
              SolrDocumentList found = (SolrDocumentList) reply.get("response");
              List<Hit> hits =
                  found == null
                      ? List.of()
                      : found.stream().map(hit -> Hit.of(hit, Map.of())).toList();
              return new Hits(
                  hits,
                  Optional.ofNullable((String) reply.get("nextCursorMark"))
                      .filter(next -> hits.size() == rows && !next.equals(cursor)));
            });
  }

  /** Rows that lack a new field would match its negation, so that is worse than partial. */
  private void requireComplete(SearchScope scope) {
    Optional<String> notice = scope.index().reindexNotice();
    if (notice.isPresent()) {
      throw RequestException.invalid(
          "A delete by query needs an index that fits its schema. " + notice.get());
    }
    for (String warning : scope.warnings()) {
      if (!options.allowsPartialDeletes()) {
        throw new RequestException(
            ErrorKind.UNAVAILABLE,
            "A delete by query needs a complete index, or else allowPartialDeletes=true. "
                + warning);
      }
      options.warn("The index was incomplete or stale, so matching rows may remain.");
    }
  }

  private static CompletableFuture<Boolean> seesIndexedCells(SearchScope scope) {
    boolean masked =
        Stream.concat(
                scope.index().schema().columns().stream(),
                scope.index().shape().primaryKey().stream())
            .anyMatch(Column::masked);
    return masked ? scope.mayUnmask() : completedFuture(true);
  }

  /** Each document has a hash of the cells that it was made from. */
  private CompletableFuture<Page> compareWithRows(SearchScope scope, Hits found) {
    DocumentMapper mapper = scope.index().serving().mapper();
    Set<Column> columns = Set.copyOf(scope.index().schema().columns());
    ConsistencyLevel level =
        options.consistency().equals(ConsistencyLevel.ANY)
            ? ConsistencyLevel.ONE
            : options.consistency();
    return cassandraTime()
        .thenCompose(
            asOf ->
                scope
                    .lookUp(found.hits.stream().map(Hit::key).toList(), columns, level)
                    .thenApply(
                        rows ->
                            page(
                                found,
                                asOf,
                                hit ->
                                    Optional.ofNullable(rows.get(hit.id()))
                                        .map(
                                            row ->
                                                mapper.hash(
                                                    column -> row.cell(column).orElse(null))))));
  }

  /** Masked cells have another hash. So the indexer reads the rows, and the search is repeated. */
  private CompletableFuture<Page> compareAfterCommit(Hits found, String cursor, int rows) {
    return cassandraTime()
        .thenCompose(
            asOf ->
                services
                    .commit(request.session(), table.id())
                    .thenCompose(committed -> inScope(scope -> find(scope, cursor, rows)))
                    .thenApply(
                        again -> {
                          Map<String, Long> hashes =
                              again.hits.stream().collect(Collectors.toMap(Hit::id, Hit::hash));
                          return page(
                              found, asOf, hit -> Optional.ofNullable(hashes.get(hit.id())));
                        }));
  }

  private static Page page(Hits found, long asOfMicros, Function<Hit, Optional<Long>> currentHash) {
    List<RowKey> current = new ArrayList<>();
    List<RowKey> outdated = new ArrayList<>();
    for (Hit hit : found.hits) {
      (currentHash.apply(hit).equals(Optional.of(hit.hash())) ? current : outdated).add(hit.key());
    }
    return new Page(current, outdated, asOfMicros, found.next);
  }

  /** A timestamp just before any that the session's node will give a write from now on. */
  private CompletableFuture<Long> cassandraTime() {
    UserSession session = request.session();
    return services
        .inTime(
            session,
            session.query(Query.select("SELECT now() FROM system.local", BoundValues.NONE)))
        .thenApply(
            result -> {
              UUID now = TypeCodecs.TIMEUUID.decode(result.firstRow().get(0), ProtocolVersion.V4);
              return TimeUnit.MILLISECONDS.toMicros(Uuids.unixTimestamp(requireNonNull(now))) - 1;
            });
  }

  private <T> CompletableFuture<T> inScope(Function<SearchScope, CompletableFuture<T>> task) {
    // A rebuild may have replaced the collection since the last page.
    CatalogSnapshot indexes = services.catalog().snapshot();
    SearchIndex index =
        indexes
            .find(table.id())
            .filter(found -> found.shape().uuid().equals(table.uuid()))
            .orElseThrow(() -> RequestException.invalid(CatalogSnapshot.noIndex(table.id())));
    return services
        .searches()
        .inScope(
            request.session(),
            new ScopedRequest(request.id(), index, request.path(), query.length()),
            task)
        .handleAsync(
            (result, failure) -> {
              if (failure != null) {
                throw new CompletionException(Futures.unwrap(failure));
              }
              result.release().run();
              return result.value();
            },
            request.session().executor());
  }
}
