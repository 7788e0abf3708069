package dev.cqlgate.indexer.cluster;

import dev.cqlgate.catalog.SearchIndex;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * The backlogs of all gateways for one index.
 *
 * @param own this gateway's backlog
 */
public record GroupBacklog(SearchIndex index, Backlog own, List<Peer> peers) {
  /** From this lag on, each search carries a warning. */
  private static final Duration MIN_WARNING_LAG = Duration.ofSeconds(30);

  /** Whether the index's first build is running. */
  public boolean isBuilding() {
    return index.serving().build().isPresent();
  }

  /** Whether a new collection is being filled. */
  public boolean isRebuilding() {
    return index.filling().isPresent();
  }

  /** Whether writes may be missing, until a rescan ends or a gateway comes back. */
  public boolean isStale() {
    return staleness().isPresent();
  }

  /** Returns the progress of the slowest build or rescan, or empty if none is needed. */
  public OptionalDouble progress() {
    if (!isBuilding() && !isRebuilding() && !isStale()) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        backlogs()
            .map(Backlog::progress)
            .filter(Objects::nonNull)
            .min(Double::compare)
            .orElse(0.0));
  }

  public long waiting() {
    return backlogs().mapToLong(Backlog::waiting).sum();
  }

  public Duration lag() {
    return Duration.ofMillis(backlogs().mapToLong(Backlog::lagMillis).max().orElse(0));
  }

  public Optional<String> problem() {
    return backlogs()
        .map(Backlog::problem)
        .filter(Objects::nonNull)
        .findFirst()
        .or(
            () ->
                absentPeerWithWrites()
                    .map(peer -> "Nothing is heard from " + peer.describe() + "."));
  }

  /** Describes the running build, as a clause. */
  public String describeBuild() {
    return "the build is " + percent() + "% done" + problem().map(text -> ". " + text).orElse("");
  }

  public Optional<String> searchWarning() {
    String subject = "The search index on " + index.table();
    if (isBuilding()) {
      return Optional.of(
          "%s is still being built (%d%% done), so results may be incomplete. COMMIT SEARCH INDEX waits for it."
              .formatted(subject, percent()));
    }
    Optional<String> stale = staleness();
    if (stale.isPresent()) {
      return Optional.of(subject + " is stale, so results may be wrong: " + stale.get() + ".");
    }
    Duration lag = lag();
    return lag.compareTo(MIN_WARNING_LAG) < 0
        ? Optional.empty()
        : Optional.of(subject + " is stale: it is " + lag.toSeconds() + " s behind its table.");
  }

  private Optional<String> staleness() {
    if (backlogs().anyMatch(Backlog::needsRescan)) {
      return Optional.of("it is being repaired");
    }
    return absentPeerWithWrites()
        .map(peer -> peer.describe() + " is down, and may hold writes that it lacks");
  }

  private Optional<Peer> absentPeerWithWrites() {
    return peers.stream()
        .filter(
            peer ->
                (peer.isMissing() && peer.mayHoldWrites(index.shape().uuid()))
                    || (!peer.isLive() && hasWaitingMarks(peer)))
        .findFirst();
  }

  private boolean hasWaitingMarks(Peer peer) {
    return peer.backlog(index.shape().uuid()).filter(each -> each.waiting() > 0).isPresent();
  }

  private int percent() {
    return (int) (100 * progress().orElse(0));
  }

  private Stream<Backlog> backlogs() {
    return Stream.concat(
        Stream.of(own),
        peers.stream().flatMap(peer -> peer.backlog(index.shape().uuid()).stream()));
  }
}
