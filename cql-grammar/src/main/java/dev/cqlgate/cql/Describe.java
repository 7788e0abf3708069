package dev.cqlgate.cql;

import java.util.Optional;

/**
 * One of Cassandra's own DESCRIBE statements.
 *
 * @param name what is described; a keyspace's name is in {@link QualifiedName#name()}
 */
public record Describe(Target target, Optional<QualifiedName> name) implements Statement {
  /** The kind of thing described. */
  public enum Target {
    /** Every keyspace, with its tables. */
    SCHEMA,
    /** A keyspace with its tables; without a name, the current one. */
    KEYSPACE,
    TABLE,
    INDEX,
    /** A bare name, which Cassandra tries as a keyspace and then as a table, view or index. */
    NAME,
    /** Anything that shows no table's definition, such as TABLES or ONLY KEYSPACE. */
    OTHER
  }
}
