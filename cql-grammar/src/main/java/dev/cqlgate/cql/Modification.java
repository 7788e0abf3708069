package dev.cqlgate.cql;

import java.util.Optional;

/** A statement that changes rows of one table, and so may be part of a batch. */
public sealed interface Modification extends Statement permits Insert, InsertJson, Update, Delete {
  /** Returns the table that is written. */
  QualifiedName table();

  /** Returns the number or the marker after {@code USING TTL}. */
  Optional<Term> ttl();
}
