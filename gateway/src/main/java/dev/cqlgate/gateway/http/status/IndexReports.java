package dev.cqlgate.gateway.http.status;

import dev.cqlgate.catalog.CatalogSnapshot;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.gateway.http.status.IndexReport.Field;
import dev.cqlgate.gateway.http.status.IndexReport.Figures;
import dev.cqlgate.indexer.IndexStatus;
import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.session.UserSession;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Describes every index, as far as one user may see it. */
public final class IndexReports {
  /** Limits the wait for a back end, so that the page still loads when one hangs. */
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final IndexCatalog catalog;
  private final Indexing indexing;
  private final Permissions permissions;

  public IndexReports(IndexCatalog catalog, Indexing indexing, Permissions permissions) {
    this.catalog = catalog;
    this.indexing = indexing;
    this.permissions = permissions;
  }

  /** Blocks, and returns the reports sorted by table name. */
  List<IndexReport> gather(UserSession viewer) {
    CatalogSnapshot snapshot = catalog.snapshot();
    List<CompletableFuture<IndexReport>> pending =
        snapshot.indexes().stream().map(index -> report(index, viewer)).toList();
    List<IndexReport> reports = new ArrayList<>();
    pending.forEach(report -> reports.add(report.join()));
    snapshot
        .faults()
        .forEach(
            (table, fault) ->
                reports.add(
                    new IndexReport(
                        table.toString(), "broken", null, null, List.of(), List.of(fault))));
    reports.sort(Comparator.comparing(IndexReport::table));
    return reports;
  }

  private CompletableFuture<IndexReport> report(SearchIndex index, UserSession viewer) {
    CompletableFuture<Optional<IndexStatus>> status =
        orElse(indexing.status(index.table()).thenApply(Optional::of), Optional.empty());
    CompletableFuture<Boolean> mayRead =
        orElse(permissions.requireSelect(viewer, index.shape()).thenApply(granted -> true), false);
    return status.thenCombine(mayRead, (known, readable) -> describe(index, known, readable));
  }

  private static IndexReport describe(
      SearchIndex index, Optional<IndexStatus> status, boolean mayRead) {
    List<String> notices = new ArrayList<>();
    status.flatMap(IndexStatus::problem).ifPresent(notices::add);
    index.reindexNotice().ifPresent(notices::add);
    if (!mayRead) {
      notices.add("The number of documents and the rejected rows need SELECT on this table.");
    }
    IndexSchema schema = index.schema();
    return new IndexReport(
        index.table().toString(),
        status.map(known -> known.state().toString()).orElse("unknown"),
        status.map(known -> Figures.of(known, mayRead)).orElse(null),
        schema.config().mapping().version(),
        schema.fields().stream().map(field -> Field.of(field, schema)).toList(),
        notices);
  }

  private static <T> CompletableFuture<T> orElse(CompletableFuture<T> result, T fallback) {
    return result
        .exceptionally(failure -> fallback)
        .completeOnTimeout(fallback, TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }
}
