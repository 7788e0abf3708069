package dev.cqlgate.cql;

import java.util.Optional;

/**
 * {@code INSERT INTO table JSON value}, where the value is a string or a marker.
 *
 * @param defaultUnset whether columns that the JSON omits are left alone instead of deleted
 */
public record InsertJson(QualifiedName table, Term json, boolean defaultUnset, Optional<Term> ttl)
    implements Modification {}
