package dev.cqlgate.cql;

import java.util.List;
import java.util.Optional;

/** {@code INSERT INTO table (columns) VALUES (values)}. The two lists may differ in length. */
public record Insert(
    QualifiedName table, List<String> columns, List<Term> values, Optional<Term> ttl)
    implements Modification {}
