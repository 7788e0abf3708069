package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.translator.PartitionSearch;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.lucene.JoinCall;
import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/**
 * Checks that a user may see all that one search could reveal: masked columns, and the tables of
 * its joins. A join is translated only then, since its errors would describe the other index.
 */
final class SearchAuthorizer {
  /** Each join costs a request to Solr before the search itself can start. */
  private static final int MAX_JOINS = 32;

  private final Permissions permissions;
  private final UserSession session;
  private final SearchIndex searched;
  private final TranslatedQuery query;
  private final CatalogSnapshot indexes;
  private int joinCount;

  SearchAuthorizer(
      Permissions permissions,
      UserSession session,
      SearchIndex searched,
      TranslatedQuery query,
      CatalogSnapshot indexes) {
    this.permissions = permissions;
    this.session = session;
    this.searched = searched;
    this.query = query;
    this.indexes = indexes;
  }

  /** Gives the joins of the search. */
  CompletableFuture<List<BoundJoin>> authorize() {
    return requireUnmask(searched.table(), query.maskedColumns())
        .thenCompose(allowed -> bindAll(query.joins()));
  }

  private CompletableFuture<List<BoundJoin>> bindAll(List<JoinCall> calls) {
    joinCount += calls.size();
    if (joinCount > MAX_JOINS) {
      throw new SearchException(
          SearchErrorCode.TOO_COSTLY,
          "A search can have %s joins. Put the alternatives for one table in one {!join}"
              .formatted(MAX_JOINS));
    }
    return Futures.inTurn(calls, this::bind);
  }

  private CompletableFuture<BoundJoin> bind(JoinCall call) {
    return readableIndex(call.table())
        .thenCompose(
            index -> {
              PartitionSearch joined = query.joined(call, index.shape(), index.schema());
              return requireUnmask(index.table(), joined.maskedColumns())
                  .thenCompose(allowed -> bindAll(joined.joins()))
                  .thenApply(nested -> new BoundJoin(call.parameter(), index, joined, nested));
            });
  }

  private CompletableFuture<SearchIndex> readableIndex(TableId table) {
    return indexes
        .find(table)
        .map(index -> permissions.requireSelect(session, index.shape()).thenApply(may -> index))
        .orElseGet(
            () ->
                permissions
                    .requireSelectIfExists(session, table)
                    .thenApply(
                        allowed -> {
                          throw new SearchException(
                              SearchErrorCode.NO_INDEX,
                              "{!join} needs an indexed table with the same partition key. "
                                  + indexes.whyMissing(table));
                        }));
  }

  /** Using a masked column needs UNMASK. Matches, order and counts would reveal its values. */
  private CompletableFuture<Void> requireUnmask(TableId table, List<String> masked) {
    CompletableFuture<Boolean> allowed =
        masked.isEmpty() ? completedFuture(true) : permissions.mayUnmask(session, table);
    return allowed.thenAccept(
        granted -> {
          if (!granted) {
            throw new SearchException(
                SearchErrorCode.MASKED_COLUMN,
                ("User %s has no UNMASK permission on <table %s>, so a search cannot match, sort,"
                        + " join, facet or highlight by the masked column %s")
                    .formatted(
                        Objects.requireNonNullElse(session.role(), "of this connection"),
                        table,
                        String.join(", ", masked)));
          }
        });
  }
}
