package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.translator.JoinResults;
import dev.cqlgate.translator.PartitionSearch;
import dev.cqlgate.translator.TranslatedQuery;
import dev.cqlgate.translator.request.PartitionSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Runs the joins of one search, one after another and the innermost first.
 *
 * <p>Where a join matches far more rows than the search's other conditions do, those are run first,
 * and the join is asked only about their partitions: its scope. One scope serves joins at every
 * depth, since no join looks beyond a row's own partition.
 */
final class JoinReader {
  /** Every shard parses a list anew for each request, at about 200 bytes of heap a partition. */
  static final int MAX_PARTITIONS = 500_000;

  /** A scope is read once and sent twice, so it pays only if it is this many times smaller. */
  private static final int SCOPE_GAIN = 4;

  private final SearchIndex searched;
  private final TranslatedQuery query;
  private final List<BoundJoin> outermost;
  private final Function<SolrSearcher.Target, SolrSearcher> searchers;
  private final SearchMemory.Account memory;
  private final long maxBytes;
  private OptionalLong rowsInScope = OptionalLong.empty();
  private Optional<PartitionSet> scope = Optional.empty();
  private long partitions;
  private long length;

  /** The results may take three quarters of the {@code searchLimit}, to leave room for rows. */
  JoinReader(
      SearchIndex searched,
      TranslatedQuery query,
      List<BoundJoin> outermost,
      Function<SolrSearcher.Target, SolrSearcher> searchers,
      SearchMemory.Account memory,
      long searchLimit) {
    this.maxBytes = searchLimit - searchLimit / 4;
    this.searched = searched;
    this.query = query;
    this.outermost = outermost;
    this.searchers = searchers;
    this.memory = memory;
  }

  /** Leaves the results charged to the account. */
  CompletableFuture<JoinResults> read() {
    return readAll(outermost).thenApply(found -> new JoinResults(found, scope));
  }

  private CompletableFuture<Map<String, PartitionSet>> readAll(List<BoundJoin> joins) {
    return Futures.inTurn(
            joins,
            join ->
                readAll(join.nested())
                    .thenCompose(nested -> readOne(join, nested))
                    .thenApply(matches -> Map.entry(join.parameter(), counted(matches))))
        .thenApply(
            found ->
                found.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }

  private CompletableFuture<PartitionSet> readOne(
      BoundJoin join, Map<String, PartitionSet> nested) {
    Function<Optional<PartitionSet>, PartitionReader> within =
        only -> reader(join.index(), join.search().with(new JoinResults(nested, only)));
    if (scope.isPresent()) {
      return within.apply(scope).readAll();
    }
    PartitionReader whole = within.apply(Optional.empty());
    return whole
        .start()
        .thenCompose(this::narrowFor)
        .thenCompose(tried -> scope.isPresent() ? within.apply(scope).readAll() : whole.finish());
  }

  /** Reads the scope, if that is less work than reading so many rows. */
  private CompletableFuture<Void> narrowFor(long unreadRows) {
    // A scope must be whole, and a tolerant search must not fail for want of its own shards.
    Optional<PartitionSearch> others =
        unreadRows <= 0 || query.options().tolerant() ? Optional.empty() : query.withoutJoins();
    if (others.isEmpty()) {
      return CompletableFuture.allOf();
    }
    return countScope(others.get())
        .thenCompose(
            rows ->
                rows > Math.min(unreadRows / SCOPE_GAIN, MAX_PARTITIONS / 2)
                    ? CompletableFuture.allOf()
                    : reader(searched, others.get())
                        .readAll()
                        .thenAccept(found -> scope = Optional.of(counted(found))));
  }

  private CompletableFuture<Long> countScope(PartitionSearch others) {
    if (rowsInScope.isPresent()) {
      return completedFuture(rowsInScope.getAsLong());
    }
    return searcher(searched, others)
        .send(others.countRequest())
        .thenApply(
            reply -> {
              rowsInScope = OptionalLong.of(reply.total());
              return reply.total();
            });
  }

  private PartitionReader reader(SearchIndex index, PartitionSearch matching) {
    return new PartitionReader(
        matching, searcher(index, matching), memory, found -> requireRoom(index, found));
  }

  private SolrSearcher searcher(SearchIndex index, PartitionSearch matching) {
    return searchers.apply(
        new SolrSearcher.Target(index, query.options(), matching::withUserFieldNames, true));
  }

  private PartitionSet counted(PartitionSet found) {
    partitions += found.size();
    length += found.length();
    return found;
  }

  private void requireRoom(SearchIndex index, PartitionSet.Builder found) {
    String bound;
    if (partitions + found.size() > MAX_PARTITIONS) {
      bound = String.format(Locale.ROOT, "the %,d that one search may join", MAX_PARTITIONS);
    } else if (PartitionReader.COPIES * (length + found.length()) > maxBytes) {
      bound = "fit in " + (maxBytes >> 20) + " MiB, the joins' share of the gateway's -Xmx";
    } else {
      return;
    }
    throw new SearchException(
        SearchErrorCode.TOO_COSTLY,
        ("The {!join} on %s matches more partitions than %s. Narrow its query, or narrow the search"
                + " by a \"q\" or an \"fq\" that has no join")
            .formatted(index.table(), bound));
  }
}
