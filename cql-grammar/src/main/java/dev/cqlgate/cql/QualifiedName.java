package dev.cqlgate.cql;

import com.google.errorprone.annotations.Immutable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The name of a table, type, index or function. Like every name in the tree, its parts are in
 * Cassandra's internal form: without quotes, and in lower case unless they were quoted.
 */
@Immutable
public record QualifiedName(Optional<String> keyspace, String name, Span span) {
  /** Returns the keyspace that was written, or else the connection's, or else null. */
  public @Nullable String keyspaceOr(@Nullable String currentKeyspace) {
    return keyspace.orElse(currentKeyspace);
  }

  /** Tells whether this is the given name, with no keyspace before it. */
  public boolean isUnqualified(String expected) {
    return keyspace.isEmpty() && name.equals(expected);
  }

  @Override
  public String toString() {
    return keyspace.map(written -> written + "." + name).orElse(name);
  }
}
