package dev.cqlgate.catalog;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * The stored form of a {@link Generation}.
 *
 * @param created false while Solr is still creating the collection
 * @param retiredFields Solr fields that a reload removed. Lucene remembers their types, so they
 *     cannot return to this collection
 * @param reindexReason why existing rows lack what the schema now promises, if they do
 */
public record StoredGeneration(
    String collection,
    boolean created,
    Configuration configuration,
    Set<String> retiredFields,
    Optional<UUID> build,
    Optional<String> reindexReason) {

  public StoredGeneration {
    retiredFields = Set.copyOf(retiredFields);
  }

  /** A collection that is yet to be created, and then filled. */
  public static StoredGeneration planned(String collection, Configuration configuration) {
    Optional<UUID> build = Optional.of(UUID.randomUUID());
    return new StoredGeneration(
        collection, false, configuration, Set.of(), build, Optional.empty());
  }

  public StoredGeneration asCreated() {
    return new StoredGeneration(
        collection, true, configuration, retiredFields, build, reindexReason);
  }

  public StoredGeneration withConfiguration(Configuration changed, Set<String> retired) {
    return new StoredGeneration(collection, created, changed, retired, build, reindexReason);
  }

  public StoredGeneration withoutBuild() {
    return new StoredGeneration(
        collection, created, configuration, retiredFields, Optional.empty(), reindexReason);
  }

  public StoredGeneration withoutReindexReason() {
    return new StoredGeneration(
        collection, created, configuration, retiredFields, build, Optional.empty());
  }

  public StoredGeneration withReindexReason(String reason) {
    return new StoredGeneration(
        collection, created, configuration, retiredFields, build, Optional.of(reason));
  }
}
