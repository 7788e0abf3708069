package dev.cqlgate.gateway.cql.routing;

import com.datastax.oss.driver.api.core.metadata.Metadata;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.protocol.CqlError;
import dev.cqlgate.protocol.StatementId;
import dev.cqlgate.types.TableId;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The texts behind prepared ids. An id that is not here gets UNPREPARED even where Cassandra knows
 * it, because its writes would otherwise pass unseen.
 */
@ThreadSafe
public final class PreparedStatements {
  private static final int ENTRY_BYTES = 512;

  private final IndexCatalog catalog;
  private final Supplier<Metadata> schema;
  private final Cache<StatementId, PreparedEntry> statements;

  public PreparedStatements(
      long maxBytes, IndexCatalog catalog, Supplier<Metadata> schema, MeterRegistry registry) {
    this.catalog = catalog;
    this.schema = schema;
    // One entry never outweighs the cache, or its client would prepare it for ever.
    long heaviest = Math.min(maxBytes, Integer.MAX_VALUE);
    this.statements =
        Caffeine.newBuilder()
            .maximumWeight(maxBytes)
            .weigher(
                (StatementId id, PreparedEntry known) ->
                    (int) Math.min(heaviest, ENTRY_BYTES + 2L * known.text().cql().length()))
            .executor(Runnable::run)
            .recordStats()
            .build();
    CacheMeters.register("prepared", statements, registry);
  }

  void put(StatementId id, PreparedEntry statement) {
    statements.put(id, statement);
  }

  /**
   * Finds a statement that can run as it was described.
   *
   * @throws CqlError UNPREPARED otherwise
   */
  PreparedEntry require(StatementId id) {
    PreparedEntry known = statements.getIfPresent(id);
    if (known == null
        || (known instanceof PreparedEntry.InGateway own
            && !own.versions().equals(versions(own.text())))) {
      throw CqlError.unprepared(id);
    }
    return known;
  }

  List<TableVersion> versions(StatementText text) {
    List<TableVersion> versions = new ArrayList<>(1);
    for (TableId table : text.tables()) {
      versions.add(TableVersion.of(table, catalog.snapshot(), schema.get()));
    }
    return versions;
  }
}
