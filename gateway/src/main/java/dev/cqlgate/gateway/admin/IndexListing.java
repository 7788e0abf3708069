package dev.cqlgate.gateway.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.indexer.IndexStatus;
import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.TableId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The state of indexes, as far as a user may see it. It never blocks. */
public final class IndexListing {
  /**
   * One index.
   *
   * @param status empty for an index that no longer fits its table
   * @param readable whether the user may see the number of documents
   * @param notices what its operator should know
   */
  public record Entry(
      TableId table,
      Optional<SearchIndex> index,
      Optional<IndexStatus> status,
      boolean readable,
      List<String> notices) {

    public String state() {
      return status.map(known -> known.state().toString()).orElse("broken");
    }

    public Optional<Long> documents() {
      return status
          .filter(known -> readable)
          .flatMap(known -> known.documents().stream().boxed().findAny());
    }

    /** How much of the running build or repair is done; 100 where none runs. */
    public Optional<Integer> percentDone() {
      return status.map(
          known ->
              (int)
                  (100
                      * known.progress().orElse(known.state() == IndexStatus.State.READY ? 1 : 0)));
    }

    public Optional<Integer> mappingVersion() {
      return index.map(working -> working.schema().config().mapping().version());
    }
  }

  private final IndexCatalog catalog;
  private final Indexing indexing;
  private final IndexAccess access;

  public IndexListing(IndexCatalog catalog, Indexing indexing, IndexAccess access) {
    this.catalog = catalog;
    this.indexing = indexing;
    this.access = access;
  }

  /** Every index that the user may see, sorted by table name. */
  public CompletableFuture<List<Entry>> all(UserSession session) {
    CatalogSnapshot snapshot = catalog.snapshot();
    List<CompletableFuture<List<Entry>>> entries =
        snapshot
            .tables()
            .map(
                table ->
                    access
                        .mayView(session, table)
                        .thenCompose(
                            may -> may ? entry(session, table) : completedFuture(List.of())))
            .toList();
    return Futures.all(entries).thenApply(each -> each.stream().flatMap(List::stream).toList());
  }

  /** One table's index, or none. It fails if the user may not see it. */
  public CompletableFuture<List<Entry>> of(UserSession session, TableId table) {
    return access.requireView(session, table).thenCompose(granted -> entry(session, table));
  }

  public void requireWorking(TableId table) {
    CatalogSnapshot snapshot = catalog.snapshot();
    if (snapshot.find(table).isEmpty()) {
      throw RequestException.invalid(snapshot.whyMissing(table));
    }
  }

  public List<String> reindexNotice(TableId table) {
    return catalog.snapshot().find(table).flatMap(SearchIndex::reindexNotice).stream().toList();
  }

  private CompletableFuture<List<Entry>> entry(UserSession session, TableId table) {
    CatalogSnapshot snapshot = catalog.snapshot();
    SearchIndex index = snapshot.find(table).orElse(null);
    if (index == null) {
      return completedFuture(
          snapshot.fault(table).stream()
              .map(
                  fault ->
                      new Entry(table, Optional.empty(), Optional.empty(), false, List.of(fault)))
              .toList());
    }
    return indexing
        .status(table)
        .thenCombine(
            access.mayRead(session, table),
            (status, readable) -> List.of(working(index, status, readable)))
        .exceptionallyCompose(
            failure ->
                catalog.snapshot().find(table).isEmpty()
                    ? completedFuture(List.of())
                    : CompletableFuture.failedFuture(failure));
  }

  private static Entry working(SearchIndex index, IndexStatus status, boolean readable) {
    List<String> notices = new ArrayList<>();
    status.problem().ifPresent(notices::add);
    index.reindexNotice().ifPresent(notices::add);
    if (readable) {
      status
          .rejections()
          .forEach(row -> notices.add("Rejected " + row.key() + ": " + row.reason()));
    }
    return new Entry(index.table(), Optional.of(index), Optional.of(status), readable, notices);
  }
}
