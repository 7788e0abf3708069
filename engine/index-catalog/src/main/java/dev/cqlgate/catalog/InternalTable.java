package dev.cqlgate.catalog;

import java.util.List;

/**
 * The definition of a table in the gateway's keyspace.
 *
 * @param columns each a name and a type, as {@code system_schema.columns} spells them
 * @param options what would follow WITH; may be empty
 */
public record InternalTable(String name, List<String> columns, String primaryKey, String options) {}
