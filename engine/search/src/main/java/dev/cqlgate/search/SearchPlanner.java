package dev.cqlgate.search;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.cql.Select;
import dev.cqlgate.translator.SearchPlan;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.where.PlainPredicates;
import dev.cqlgate.types.TableId;
import java.util.Optional;

/** Validates and translates a SELECT once, for any number of searches. */
@ThreadSafe
public final class SearchPlanner {
  private final IndexCatalog catalog;
  private final SearchPlan.Options options;

  public SearchPlanner(IndexCatalog catalog, SearchPlan.Options options) {
    this.catalog = catalog;
    this.options = options;
  }

  /**
   * Plans a SELECT with {@code solr_query} or search predicates.
   *
   * @param text the statement that it was parsed from
   * @throws SearchException if the table has no index, or the statement is wrong
   */
  public PreparedSearch prepare(Select select, String text, TableId table) {
    CatalogSnapshot indexes = catalog.snapshot();
    return prepare(
        select,
        text,
        indexes
            .find(table)
            .orElseThrow(
                () -> new SearchException(SearchErrorCode.NO_INDEX, indexes.whyMissing(table))));
  }

  /**
   * Plans a SELECT of plain predicates that Cassandra refused. Empty where the index is no help.
   *
   * @throws SearchException if the statement is one for the index, and wrong
   */
  public Optional<PreparedSearch> prepareFallback(Select select, String text, TableId table) {
    return catalog
        .snapshot()
        .find(table)
        .filter(index -> PlainPredicates.needIndex(select, index.shape(), index.schema()))
        .map(index -> prepare(select, text, index));
  }

  private PreparedSearch prepare(Select select, String text, SearchIndex index) {
    try {
      return new PreparedSearch(
          index, new SearchPlan(select, text, index.shape(), index.schema(), options), text);
    } catch (InvalidSearchException mistake) {
      boolean canScan =
          PlainPredicates.hasNoSearchSyntax(select)
              && PlainPredicates.needsOnlyAllowFiltering(select);
      throw new SearchException(
          SearchErrorCode.INVALID_QUERY,
          mistake.getMessage()
              + (canScan ? ". With ALLOW FILTERING, Cassandra would scan the table instead" : ""));
    }
  }
}
