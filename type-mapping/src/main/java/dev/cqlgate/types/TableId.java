package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.google.errorprone.annotations.Immutable;
import java.util.Comparator;

/** A table's keyspace and name, both as Cassandra stores them: case-sensitive and unquoted. */
@Immutable
public record TableId(String keyspace, String name) implements Comparable<TableId> {
  private static final Comparator<TableId> ORDER =
      Comparator.comparing(TableId::keyspace).thenComparing(TableId::name);

  /**
   * Reads {@code keyspace.table}, DSE's name for a core.
   *
   * @throws IllegalArgumentException if the text has another form
   */
  public static TableId parse(String coreName) {
    String[] parts = coreName.split("\\.", -1);
    if (parts.length != 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
      throw new IllegalArgumentException(
          "'" + coreName + "' is not a table name of the form keyspace.table");
    }
    return new TableId(parts[0], parts[1]);
  }

  /** The qualified name for use in a statement, quoted where CQL needs it. */
  public String asCql() {
    return CqlIdentifier.fromInternal(keyspace).asCql(true)
        + "."
        + CqlIdentifier.fromInternal(name).asCql(true);
  }

  @Override
  public int compareTo(TableId other) {
    return ORDER.compare(this, other);
  }

  /** DSE's name for the table's core: {@code keyspace.table}, unquoted. */
  @Override
  public String toString() {
    return keyspace + "." + name;
  }
}
