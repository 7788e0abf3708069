package dev.cqlgate.cql;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Cassandra's own DDL, in as much detail as search indexes need. */
public sealed interface SchemaStatement extends Statement {
  /** A column of a table or a field of a user type. */
  record Definition(String name, TypeName type, boolean isStatic) {}

  /** {@code CREATE TABLE}, without its options and column masks. */
  record CreateTable(
      QualifiedName table,
      List<Definition> columns,
      List<String> partitionKey,
      List<String> clustering)
      implements SchemaStatement {}

  /** {@code CREATE TYPE}. */
  record CreateType(QualifiedName type, List<Definition> fields) implements SchemaStatement {}

  /** {@code ALTER TABLE}, with the columns that it drops and renames (old name to new), if any. */
  record AlterTable(QualifiedName table, List<String> dropped, Map<String, String> renamed)
      implements SchemaStatement {}

  /** {@code ALTER TYPE}, with the fields that it renames (old name to new), if any. */
  record AlterType(QualifiedName type, Map<String, String> renamed) implements SchemaStatement {}

  /** {@code DROP TABLE}. */
  record DropTable(QualifiedName table) implements SchemaStatement {}

  /** {@code DROP KEYSPACE}. */
  record DropKeyspace(String keyspace) implements SchemaStatement {}

  /** {@code CREATE [CUSTOM] INDEX}, which is how a schema dump of DSE names a search index. */
  record CreateIndex(
      Optional<String> name,
      boolean ifNotExists,
      QualifiedName table,
      List<String> columns,
      Optional<String> className,
      boolean hasOptions)
      implements SchemaStatement {}

  /** {@code DROP INDEX}. */
  record DropIndex(QualifiedName index, boolean ifExists) implements SchemaStatement {}
}
