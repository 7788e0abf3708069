package dev.cqlgate.types;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.type.DataType;
import com.datastax.oss.driver.api.core.type.ListType;
import com.datastax.oss.driver.api.core.type.MapType;
import com.datastax.oss.driver.api.core.type.SetType;
import com.datastax.oss.driver.api.core.type.UserDefinedType;

/**
 * One column of a table.
 *
 * @param name as Cassandra stores it: case-sensitive and unquoted
 * @param descending whether this is a clustering column in descending order
 * @param masked whether Cassandra masks its values for roles without UNMASK
 */
public record Column(String name, DataType type, Kind kind, boolean descending, boolean masked) {

  /** The role of a column in its table. */
  public enum Kind {
    PARTITION_KEY,
    CLUSTERING,
    STATIC,
    REGULAR
  }

  /** A column that is neither descending nor masked. */
  public Column(String name, DataType type, Kind kind) {
    this(name, type, kind, false, false);
  }

  public boolean isPrimaryKey() {
    return kind == Kind.PARTITION_KEY || kind == Kind.CLUSTERING;
  }

  /** Whether it is a collection or user type whose elements are cells of their own. */
  public boolean isMultiCell() {
    return (type instanceof ListType list && !list.isFrozen())
        || (type instanceof SetType set && !set.isFrozen())
        || (type instanceof MapType map && !map.isFrozen())
        || (type instanceof UserDefinedType members && !members.isFrozen());
  }

  /** The name for use in a statement. Always quoted, since reserved words vary by release. */
  public String asCql() {
    return CqlIdentifier.fromInternal(name).asCql(false);
  }
}
