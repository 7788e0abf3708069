package dev.cqlgate.catalog;

import dev.cqlgate.types.TableId;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;

/**
 * The stored state of an index that exists.
 *
 * @param truncatedAt the table's latest TRUNCATE that the index has been updated for, in epoch
 *     milliseconds
 * @param dumpNames the names that CREATE CUSTOM INDEX statements gave it
 */
public record ActiveIndex(
    StoredGeneration serving,
    Optional<StoredGeneration> filling,
    long truncatedAt,
    Set<String> dumpNames) {

  public ActiveIndex {
    dumpNames = Set.copyOf(dumpNames);
  }

  /** The generation with the files that were last made active. */
  public StoredGeneration newest() {
    return filling.orElse(serving);
  }

  public List<StoredGeneration> generations() {
    return filling.map(next -> List.of(serving, next)).orElse(List.of(serving));
  }

  /** A warning for users, while existing rows lack what the schema now promises. */
  public Optional<String> reindexNotice(TableId table) {
    String remedy =
        filling.isPresent()
            ? "One is running; COMMIT SEARCH INDEX waits for it."
            : "Run REBUILD SEARCH INDEX ON " + table.asCql() + ".";
    return serving
        .reindexReason()
        .map(
            reason ->
                "The search index on %s needs a reindex: %s. %s".formatted(table, reason, remedy));
  }

  public ActiveIndex withServing(StoredGeneration generation) {
    return new ActiveIndex(generation, filling, truncatedAt, dumpNames);
  }

  public ActiveIndex withFilling(StoredGeneration generation) {
    return new ActiveIndex(serving, Optional.of(generation), truncatedAt, dumpNames);
  }

  /** This index with all its generations replaced by one. */
  public ActiveIndex withOnly(StoredGeneration generation) {
    return new ActiveIndex(generation, Optional.empty(), truncatedAt, dumpNames);
  }

  /** Changes the generation of this collection, if the index still has it. */
  public ActiveIndex with(String collection, UnaryOperator<StoredGeneration> change) {
    UnaryOperator<StoredGeneration> ifMatching =
        generation ->
            generation.collection().equals(collection) ? change.apply(generation) : generation;
    return new ActiveIndex(
        ifMatching.apply(serving), filling.map(ifMatching), truncatedAt, dumpNames);
  }

  public ActiveIndex withTruncation(long at) {
    return new ActiveIndex(serving, filling, Math.max(at, truncatedAt), dumpNames);
  }

  public ActiveIndex withDumpNames(Set<String> names) {
    return new ActiveIndex(serving, filling, truncatedAt, names);
  }

  /** Ends a build. If it filled the newest generation, that becomes the only one. */
  ActiveIndex afterBuild(UUID build) {
    Optional<UUID> ended = Optional.of(build);
    if (newest().build().equals(ended)) {
      return withOnly(newest().withoutBuild());
    }
    return serving.build().equals(ended) ? withServing(serving.withoutBuild()) : this;
  }
}
