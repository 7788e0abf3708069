package dev.cqlgate.catalog;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.TableShape;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the permissions that the service account lacks to index a table. Each result is a message
 * for a user.
 */
@ThreadSafe
public final class ServiceGrants {
  private final CqlSession session;

  public ServiceGrants(CqlSession session) {
    this.session = session;
  }

  /** Without SELECT an index could never be filled. */
  public Optional<String> missingSelect(TableShape table) {
    return missing("SELECT", table, table.partitionKey().get(0));
  }

  /** Without UNMASK every read succeeds, and an index is filled with the masks. */
  public Optional<String> missingUnmask(IndexSchema schema) {
    return Stream.concat(schema.table().primaryKey().stream(), schema.columns().stream())
        .filter(Column::masked)
        .findFirst()
        .flatMap(column -> missing("UNMASK", schema.table(), column));
  }

  /** Cassandra checks permissions before it refuses the null, so nothing is read. */
  private Optional<String> missing(String permission, TableShape table, Column restricted) {
    String select =
        "SELECT %s FROM %s WHERE %1$s = null LIMIT 1 ALLOW FILTERING"
            .formatted(restricted.asCql(), table.id().asCql());
    try {
      session.execute(select);
    } catch (UnauthorizedException e) {
      // Cassandra's own words would offer SELECT_MASKED too, which does not lift a mask.
      return Optional.of(
          "The gateway's service account cannot index %s. GRANT %s ON %s to the role in the setting cassandra.username."
              .formatted(table.id(), permission, table.id().asCql()));
    } catch (InvalidQueryException expected) {
      // Cassandra got as far as the null, so the permission is there.
    }
    return Optional.empty();
  }
}
