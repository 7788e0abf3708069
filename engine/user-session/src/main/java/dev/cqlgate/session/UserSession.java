package dev.cqlgate.session;

import com.datastax.oss.driver.api.core.ConsistencyLevel;
import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.types.BoundValues;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A connection to Cassandra with one user's login, so that the user's permissions and masks apply.
 * A CQL client's connection is one, and {@link SessionPool} has those of other logins.
 *
 * <p>Futures complete on {@link #executor()}, and fail with a {@link CassandraException}. Name
 * every table with its keyspace, since a CQL client can change the default one at any time.
 */
@ThreadSafe
public interface UserSession {
  /** The session's one thread. Nothing may block it. */
  Executor executor();

  /** The role that logged in, or null where there was no login by password. */
  @Nullable String role();

  /** Whether Cassandra asked for a login. Without one it permits everything. */
  boolean loggedIn();

  /** Sessions with the same version describe column types alike, so they can share cached ones. */
  int metadataVersion();

  /** Has Cassandra validate and describe a statement, without running it. Nothing is cached. */
  CompletableFuture<StatementMetadata> describe(String cql);

  /** Runs a query whose text will not recur. */
  CompletableFuture<QueryResult> queryOnce(Query query);

  /** Runs a query as a prepared statement, and prepares it whenever Cassandra does not know it. */
  CompletableFuture<QueryResult> query(Query query);

  /** Sends a write without journalling it. Only the write service may call this. */
  CompletableFuture<QueryResult> writeUnjournalled(
      String cql, BoundValues values, ConsistencyLevel consistency);
}
