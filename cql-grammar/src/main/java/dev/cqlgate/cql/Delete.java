package dev.cqlgate.cql;

import java.util.List;
import java.util.Optional;

/**
 * A DELETE.
 *
 * @param columns the columns deleted wholly or in part, or none where rows are deleted
 */
public record Delete(QualifiedName table, List<String> columns, List<Relation> where)
    implements Modification {
  @Override
  public Optional<Term> ttl() {
    return Optional.empty();
  }
}
