package dev.cqlgate.cql;

import java.util.List;
import java.util.Optional;

/** An UPDATE. */
public record Update(
    QualifiedName table, List<Assignment> assignments, List<Relation> where, Optional<Term> ttl)
    implements Modification {

  /**
   * A column that SET changes, wholly or in part.
   *
   * @param value the new value, where the form is plainly {@code column = term}
   */
  public record Assignment(String column, Optional<Term> value) {}
}
