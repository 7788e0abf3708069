package dev.cqlgate.catalog;

import dev.cqlgate.schema.IndexSchema;
import dev.cqlgate.schema.document.DocumentMapper;
import java.util.Optional;
import java.util.UUID;

/**
 * One Solr collection of an index. Its schema can change in place; its name is never used again.
 *
 * @param created false while Solr is still creating it
 * @param build the id of the scan that must fill it with the table's existing rows, until that has
 *     finished
 * @param predatesHandlers see {@link Configuration#predatesHandlers}
 */
public record Generation(
    String collection,
    boolean created,
    IndexSchema schema,
    DocumentMapper mapper,
    Optional<UUID> build,
    boolean predatesHandlers) {

  /** A generation whose config set is of this release. */
  public Generation(
      String collection,
      boolean created,
      IndexSchema schema,
      DocumentMapper mapper,
      Optional<UUID> build) {
    this(collection, created, schema, mapper, build, false);
  }
}
