package dev.cqlgate.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.servererrors.AlreadyExistsException;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.datastax.oss.driver.api.core.servererrors.ReadFailureException;
import com.datastax.oss.driver.api.core.servererrors.ServerError;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import com.datastax.oss.driver.api.core.type.codec.TypeCodecs;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/**
 * The keyspace with the gateway's own tables. Gateways that share it form a group.
 *
 * <p>Only what is missing is created, so a service account needs no CREATE once all is there.
 *
 * @param replicas copies in each data centre, if the keyspace has to be created; fewer where a data
 *     centre has fewer nodes
 */
public record CatalogKeyspace(String name, int replicas) {
  private static final Duration SCHEMA_TIMEOUT = Duration.ofSeconds(60);

  private static final Duration SCHEMA_POLL_INTERVAL = Duration.ofMillis(100);

  /** A table of this keyspace, for use in a statement. */
  public String qualify(String table) {
    return quotedName() + "." + table;
  }

  /** Creates the keyspace if it is missing. */
  void ensure(CqlSession session) {
    String lookUp = "SELECT keyspace_name FROM system_schema.keyspaces WHERE keyspace_name = ?";
    if (session.execute(lookUp, name).one() == null) {
      create(
          session,
          "CREATE KEYSPACE IF NOT EXISTS %s WITH replication = {'class': 'NetworkTopologyStrategy', %s}"
              .formatted(quotedName(), replication(session)));
    }
  }

  /** Creates a table if it is missing. Throws if a table of that name has other columns. */
  public void ensureTable(CqlSession session, InternalTable table) {
    String qualified = qualify(table.name());
    String lookUp =
        "SELECT column_name, type FROM system_schema.columns WHERE keyspace_name = ? AND table_name = ?";
    List<String> existing =
        session
            .execute(lookUp, name, table.name())
            .map(column -> column.getString(0) + " " + column.getString(1))
            .all();
    if (existing.isEmpty()) {
      // Gateways that start together may create it on different nodes. A fixed id avoids a
      // conflict.
      UUID id = UUID.nameUUIDFromBytes(qualified.getBytes(UTF_8));
      create(
          session,
          "CREATE TABLE IF NOT EXISTS %s (%s, PRIMARY KEY (%s)) WITH ID = '%s'%s"
              .formatted(
                  qualified,
                  String.join(", ", table.columns()),
                  table.primaryKey(),
                  id,
                  table.options().isEmpty() ? "" : " AND " + table.options()));
      awaitOnEveryNode(session, qualified);
    } else if (!existing.containsAll(table.columns())) {
      throw new CatalogException(
          "The table %s is not cqlgate's, and cqlgate needs that name. Set cassandra.keyspace to a keyspace that cqlgate has to itself."
              .formatted(qualified));
    }
  }

  /**
   * Polls each node until it has the table, for about {@link #SCHEMA_TIMEOUT} in all. No event
   * tells that, and the driver's wait for schema agreement skips a node that has only just joined.
   */
  private static void awaitOnEveryNode(CqlSession session, String table) {
    long pollsLeft = SCHEMA_TIMEOUT.dividedBy(SCHEMA_POLL_INTERVAL);
    for (Node node : session.getMetadata().getNodes().values()) {
      while (node.getOpenConnections() > 0 && !hasTable(session, node, table) && pollsLeft > 0) {
        pollsLeft--;
        LockSupport.parkNanos(SCHEMA_POLL_INTERVAL.toNanos());
      }
    }
  }

  /**
   * A failure that does not point to a missing table counts as true. Later statements report it.
   */
  private static boolean hasTable(CqlSession session, Node node, String table) {
    try {
      session.execute(
          SimpleStatement.newInstance("SELECT * FROM " + table + " LIMIT 1").setNode(node));
      return true;
    } catch (DriverException e) {
      return !(e instanceof InvalidQueryException
          || e instanceof ServerError
          || e instanceof ReadFailureException);
    }
  }

  private String quotedName() {
    return CqlIdentifier.fromInternal(name).asCql(false);
  }

  private String replication(CqlSession session) {
    Map<String, Long> nodes =
        session.getMetadata().getNodes().values().stream()
            .map(Node::getDatacenter)
            .filter(Objects::nonNull)
            .collect(groupingBy(dataCentre -> dataCentre, TreeMap::new, counting()));
    return nodes.entrySet().stream()
        .map(
            each ->
                TypeCodecs.TEXT.format(each.getKey()) + ": " + Math.min(replicas, each.getValue()))
        .collect(joining(", "));
  }

  private void create(CqlSession session, String statement) {
    try {
      session.execute(SimpleStatement.newInstance(statement).setTimeout(SCHEMA_TIMEOUT));
    } catch (AlreadyExistsException expected) {
      // Cassandra checks the id before IF NOT EXISTS: another gateway has just created it.
    } catch (UnauthorizedException e) {
      throw new CatalogException(
          "The service account may not set up the keyspace %s (%s). Create that keyspace, and grant the account CREATE, SELECT and MODIFY on it."
              .formatted(name, e.getMessage()),
          e);
    }
  }
}
