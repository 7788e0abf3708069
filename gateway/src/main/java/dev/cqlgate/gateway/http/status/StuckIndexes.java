package dev.cqlgate.gateway.http.status;

import dev.cqlgate.indexer.Indexing;
import dev.cqlgate.indexer.work.StuckCause;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The indexes that this gateway cannot update, for health and metrics. It never blocks. */
public final class StuckIndexes {
  private final Indexing indexing;
  private final MultiGauge gauge;

  public StuckIndexes(Indexing indexing, MeterRegistry registry) {
    this.indexing = indexing;
    this.gauge =
        MultiGauge.builder("cqlgate.index.stuck")
            .description("1 while the index cannot follow its table")
            .register(registry);
  }

  /** The cause for each stuck index, by table name. */
  Map<String, String> causes() {
    Map<String, String> causes = new TreeMap<>();
    indexing
        .stuck()
        .forEach(
            (table, cause) ->
                cause.ifPresent(found -> causes.put(table.toString(), found.toString())));
    return causes;
  }

  /** Call it before each scrape, since the cause is a label. */
  void updateGauge() {
    List<MultiGauge.Row<?>> rows = new ArrayList<>();
    indexing
        .stuck()
        .forEach(
            (table, cause) ->
                rows.add(
                    MultiGauge.Row.of(
                        Tags.of(
                            "index",
                            table.toString(),
                            "cause",
                            cause.map(StuckCause::toString).orElse("none")),
                        cause.isPresent() ? 1 : 0)));
    gauge.register(rows);
  }
}
