package dev.cqlgate.gateway.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.catalog.IndexCatalog;
import dev.cqlgate.session.ErrorKind;
import dev.cqlgate.session.Permissions;
import dev.cqlgate.session.RequestException;
import dev.cqlgate.session.UserSession;
import dev.cqlgate.types.TableId;
import java.util.concurrent.CompletableFuture;

/**
 * Checks a user's permissions on an index, for both CQL and HTTP. Futures fail with Cassandra's own
 * Unauthorized error.
 */
public final class IndexAccess {
  private final IndexCatalog catalog;
  private final Permissions permissions;

  public IndexAccess(IndexCatalog catalog, Permissions permissions) {
    this.catalog = catalog;
    this.permissions = permissions;
  }

  /** Changing an index needs ALTER on its table. */
  public CompletableFuture<Void> requireManage(UserSession session, TableId table) {
    return permissions.requireAlter(session, table);
  }

  /** Seeing its files and its state needs SELECT or ALTER. */
  public CompletableFuture<Void> requireView(UserSession session, TableId table) {
    return mayRead(session, table)
        .thenCompose(may -> may ? CompletableFuture.allOf() : requireManage(session, table));
  }

  public CompletableFuture<Boolean> mayView(UserSession session, TableId table) {
    return granted(requireView(session, table));
  }

  /** Whether the user has SELECT on an indexed table, and so may see its counts and keys. */
  public CompletableFuture<Boolean> mayRead(UserSession session, TableId table) {
    if (!session.loggedIn()) {
      return completedFuture(true);
    }
    return catalog
        .snapshot()
        .find(table)
        .map(index -> granted(permissions.requireSelect(session, index.shape())))
        .orElseGet(() -> completedFuture(false));
  }

  private static CompletableFuture<Boolean> granted(CompletableFuture<Void> check) {
    return check
        .thenApply(passed -> true)
        .exceptionallyCompose(
            failure ->
                RequestException.hasKind(failure, ErrorKind.UNAUTHORIZED)
                    ? completedFuture(false)
                    : CompletableFuture.failedFuture(failure));
  }
}
