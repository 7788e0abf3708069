package dev.cqlgate.gateway.upstream;

import com.datastax.oss.protocol.internal.response.result.Prepared;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.protocol.Request;
import dev.cqlgate.protocol.StatementId;
import org.jspecify.annotations.Nullable;

/**
 * Cassandra's ids of the gateway's own statements. Users can share them, because Cassandra checks
 * permissions at each execution.
 */
@ThreadSafe
final class PreparedIdCache {
  private static final int CACHED_CHARACTERS = 2 << 20;
  private static final int ENTRY_OVERHEAD = 100;

  record Ids(StatementId statement, StatementId resultMetadata) {}

  private final Cache<String, Ids> byText =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_CHARACTERS)
          .weigher((String cql, Ids ids) -> cql.length() + ENTRY_OVERHEAD)
          .executor(Runnable::run)
          .build();

  @Nullable Ids find(String cql) {
    return byText.getIfPresent(cql);
  }

  Ids put(String cql, Prepared prepared) {
    byte[] metadataId = prepared.resultMetadataId;
    Ids ids =
        new Ids(
            new StatementId(prepared.preparedQueryId),
            metadataId == null ? Request.Execute.NO_METADATA_ID : new StatementId(metadataId));
    byText.put(cql, ids);
    return ids;
  }
}
