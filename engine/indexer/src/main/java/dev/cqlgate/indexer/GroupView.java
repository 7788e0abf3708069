package dev.cqlgate.indexer;

import dev.cqlgate.catalog.SearchIndex;
import dev.cqlgate.indexer.IndexStatus.State;
import dev.cqlgate.indexer.cluster.Backlog;
import dev.cqlgate.indexer.cluster.Peer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * One index as all gateways report it.
 *
 * @param own what this gateway owes it
 */
record GroupView(SearchIndex index, Backlog own, List<Peer> peers) {
  /** A longer lag is worth a warning with each search. */
  private static final Duration NOTABLE_LAG = Duration.ofSeconds(30);

  State state() {
    if (index.serving().build().isPresent()) {
      return State.BUILDING;
    }
    if (index.filling().isPresent()) {
      return State.REBUILDING;
    }
    return staleness().isPresent() ? State.STALE : State.READY;
  }

  OptionalDouble progress() {
    if (state() == State.READY) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        backlogs()
            .map(Backlog::progress)
            .filter(Objects::nonNull)
            .min(Double::compare)
            .orElse(0.0));
  }

  long waiting() {
    return backlogs().mapToLong(Backlog::waiting).sum();
  }

  Duration lag() {
    return Duration.ofMillis(backlogs().mapToLong(Backlog::lagMillis).max().orElse(0));
  }

  Optional<String> problem() {
    return backlogs()
        .map(Backlog::problem)
        .filter(Objects::nonNull)
        .findFirst()
        .or(() -> absentee().map(peer -> "Nothing is heard from " + peer.describe() + "."));
  }

  /** As a clause. */
  String describeBuild() {
    return "the build is " + percent() + "% done" + problem().map(words -> ". " + words).orElse("");
  }

  Optional<String> searchWarning() {
    String subject = "The search index on " + index.table();
    if (index.serving().build().isPresent()) {
      return Optional.of(
          "%s is still being built (%d%% done), so results may be incomplete. COMMIT SEARCH INDEX waits for it."
              .formatted(subject, percent()));
    }
    Optional<String> stale = staleness();
    if (stale.isPresent()) {
      return Optional.of(subject + " is stale, so results may be wrong: " + stale.get() + ".");
    }
    Duration lag = lag();
    return lag.compareTo(NOTABLE_LAG) < 0
        ? Optional.empty()
        : Optional.of(subject + " is stale: it is " + lag.toSeconds() + " s behind its table.");
  }

  private Optional<String> staleness() {
    if (backlogs().anyMatch(Backlog::needsRescan)) {
      return Optional.of("it is being repaired");
    }
    return absentee().map(peer -> peer.describe() + " is down, and may hold writes that it lacks");
  }

  private Optional<Peer> absentee() {
    return peers.stream()
        .filter(
            peer ->
                (peer.isMissing() && peer.mayOwe(index.shape().uuid()))
                    || (!peer.isLive() && waiting(peer)))
        .findFirst();
  }

  private boolean waiting(Peer peer) {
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
