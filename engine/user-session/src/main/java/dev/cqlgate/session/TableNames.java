package dev.cqlgate.session;

import dev.cqlgate.cql.QualifiedName;
import dev.cqlgate.types.TableId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the table that a name in a statement means. */
public final class TableNames {
  private TableNames() {}

  /** Empty where neither the name nor the connection has a keyspace. */
  public static Optional<TableId> find(QualifiedName name, @Nullable String keyspace) {
    return Optional.ofNullable(name.keyspaceOr(keyspace)).map(in -> new TableId(in, name.name()));
  }

  /** Refuses a name without a keyspace in Cassandra's words. */
  public static TableId require(QualifiedName name, @Nullable String keyspace) {
    return find(name, keyspace)
        .orElseThrow(
            () ->
                RequestException.invalid(
                    "No keyspace has been specified. USE a keyspace, or explicitly specify keyspace.tablename"));
  }
}
