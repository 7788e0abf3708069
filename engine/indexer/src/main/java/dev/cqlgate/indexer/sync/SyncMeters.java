package dev.cqlgate.indexer.sync;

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

/** The meters of one index on this gateway. They go when the index does. */
public final class SyncMeters {
  private final MeterRegistry registry;
  private final String index;
  private final List<Meter> meters = new ArrayList<>();
  final Counter documents;
  final Counter rejected;
  final Counter sliceRows;
  private final Counter scanned;
  private final Counter rescans;
  private final Counter driftRepaired;

  SyncMeters(MeterRegistry registry, TableId table, Supplier<Backlog> backlog) {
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

  public void scanned(long rows) {
    scanned.increment((double) rows);
  }

  public void rescanned() {
    rescans.increment();
  }

  public void repairedDrift(int documentCount) {
    driftRepaired.increment(documentCount);
  }

  void remove() {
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
