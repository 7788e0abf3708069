package dev.cqlgate.indexer.metrics;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** The meters of one index on this gateway. They are removed when the index is dropped. */
@ThreadSafe
public final class IndexMeters {
  private final MeterRegistry registry;
  private final String index;
  private final List<Meter> meters = new ArrayList<>();
  private final Counter documents;
  private final Counter rejected;
  private final Counter sliceRows;
  private final Counter scanned;
  private final Counter rescans;
  private final Counter driftRepaired;

  /** The supplier must take no lock, since every scrape calls it. */
  public IndexMeters(MeterRegistry registry, TableId table, Supplier<Backlog> backlog) {
    this.registry = registry;
    this.index = table.toString();
    gauge("backlog", "Marks of writes that are not indexed yet", () -> backlog.get().waiting());
    gauge("lag.seconds", "The age of the oldest such mark", () -> backlog.get().lagMillis() / 1e3);
    gauge("deferred", "Marks that wait to be read once more", () -> backlog.get().deferred());
    gauge("stale", "1 while a rescan is owed", () -> backlog.get().needsRescan() ? 1 : 0);
    gauge(
        "build.progress",
        "The share done of a build or rescan that this gateway runs, or else 1",
        () -> Objects.requireNonNullElse(backlog.get().progress(), 1.0));
    documents = counter("documents.written", "Documents sent to Solr, and deletes");
    rejected = counter("documents.rejected", "Rows that could not be indexed");
    scanned = counter("rows.scanned", "Rows read by builds, rescans and verifications");
    sliceRows =
        counter("slice.rows", "Rows read for range deletes, partition deletes and static writes");
    rescans = counter("rescans", "Finished rescans of the whole table");
    driftRepaired = counter("drift.repaired", "Documents that a verification mended");
  }

  public void countDocumentsSent(int count) {
    documents.increment(count);
  }

  public void countRejectedRow() {
    rejected.increment();
  }

  public void countSliceRows(long rows) {
    sliceRows.increment((double) rows);
  }

  public void countScannedRows(long rows) {
    scanned.increment((double) rows);
  }

  public void countRescan() {
    rescans.increment();
  }

  public void countRepairedDrift(int count) {
    driftRepaired.increment(count);
  }

  public void remove() {
    meters.forEach(registry::remove);
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    meters.add(
        Gauge.builder("cqlgate.index." + name, value)
            .description(description)
            .tag("index", index)
            .register(registry));
  }

  private Counter counter(String name, String description) {
    Counter counter =
        Counter.builder("cqlgate.index." + name)
            .description(description)
            .tag("index", index)
            .register(registry);
    meters.add(counter);
    return counter;
  }
}
