package dev.cqlgate.gateway.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.Hit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Reads a search's hits from Solr in batches, each of which goes on exactly where another ended.
 */
final class HitReader {
  /** How often to read a batch again because scores moved while it was read. */
  private static final int RETRIES = 2;

  /** About the heap that a hit without text takes. */
  static final int HIT_BYTES = 700;

  private final SolrSearch search;
  private final SolrCalls solr;

  /**
   * Hits in their order.
   *
   * @param rest where the hits after these begin; empty at the end of the result
   */
  record Batch(List<Hit> hits, Optional<Bookmark> rest, long total, boolean partial) {}

  /**
   * What has become of a bookmark's witnesses: the next hit if it still is one, and their place.
   */
  private record Found(Optional<Hit> next, Optional<Bookmark> place) {}

  HitReader(SolrSearch search, SolrCalls solr) {
    this.search = search;
    this.solr = solr;
  }

  /**
   * Reads at most so many hits, and looks one hit ahead to know whether the result goes on.
   *
   * @param keysOnly whether the hits will be passed over
   */
  CompletableFuture<Batch> read(Bookmark from, int count, boolean keysOnly) {
    if (from.equals(Bookmark.START)) {
      return solr.sendForHits(firstRequest(count, keysOnly), count)
          .thenApply(answer -> batch(from, Optional.empty(), answer, count + 1));
    }
    return resume(from, count, keysOnly, RETRIES);
  }

  /** Reads all the hits from {@code start} to the LIMIT, with no way to go on after them. */
  CompletableFuture<Batch> readWhole() {
    return solr.sendForHits(search.wholeRequest(), search.limit())
        .thenApply(
            answer -> new Batch(answer.hits(), Optional.empty(), answer.total(), answer.partial()));
  }

  Map<String, List<String>> firstRequest(int count, boolean keysOnly) {
    return request(Bookmark.START, count + 1, keysOnly);
  }

  /** The place between two hits of one batch. Empty if both have just left the index. */
  CompletableFuture<Optional<Bookmark>> between(Optional<Bookmark.Witness> last, Hit next) {
    return find(new Bookmark(SolrSearch.FIRST_CURSOR, last, Optional.of(Bookmark.Witness.of(next))))
        .thenApply(Found::place);
  }

  private CompletableFuture<Batch> resume(Bookmark from, int count, boolean keysOnly, int retries) {
    CompletableFuture<SolrAnswer> hits = solr.sendForHits(request(from, count, keysOnly), count);
    if (!search.orderDrifts()) {
      return hits.thenCombine(
          find(from), (answer, found) -> batch(from, found.next, answer, count));
    }
    // A cursor that is still right after the read was right during it.
    return hits.thenCompose(
        answer ->
            find(from)
                .thenCompose(
                    found -> {
                      Bookmark place = found.place.orElse(from);
                      return place.cursor().equals(from.cursor()) || retries == 0
                          ? completedFuture(batch(from, found.next, answer, count))
                          : resume(place, count, keysOnly, retries - 1);
                    }));
  }

  private Map<String, List<String>> request(Bookmark from, int rows, boolean keysOnly) {
    return keysOnly
        ? search.keysRequest(from.cursor(), rows)
        : search.hitsRequest(from.cursor(), rows);
  }

  private CompletableFuture<Found> find(Bookmark bookmark) {
    List<Bookmark.Witness> witnesses = bookmark.witnesses();
    return solr.send(search.lookupRequest(witnesses.stream().map(Bookmark.Witness::id).toList()))
        .thenCompose(
            answer -> {
              List<Hit> hits = answer.hits();
              if (hits.isEmpty()) {
                return completedFuture(new Found(Optional.empty(), Optional.empty()));
              }
              Optional<Hit> next = bookmark.next().flatMap(witness -> withId(witness.id(), hits));
              Hit anchor = anchor(witnesses, hits);
              boolean cursorFollows = hits.get(hits.size() - 1).id().equals(anchor.id());
              return (cursorFollows
                      ? completedFuture(answer)
                      : solr.send(search.lookupRequest(List.of(anchor.id()))))
                  .thenApply(alone -> new Found(next, placeAfter(anchor, alone, bookmark)));
            });
  }

  /** A row that has changed may have moved, so it marks the place only for want of another. */
  private static Hit anchor(List<Bookmark.Witness> witnesses, List<Hit> hits) {
    List<Hit> present =
        witnesses.stream().flatMap(witness -> withId(witness.id(), hits).stream()).toList();
    return present.stream()
        .filter(hit -> witnesses.contains(Bookmark.Witness.of(hit)))
        .findFirst()
        .orElse(present.get(0));
  }

  private static Optional<Bookmark> placeAfter(Hit anchor, SolrAnswer answer, Bookmark old) {
    Optional<Bookmark.Witness> next =
        old.next().filter(witness -> witness.id().equals(anchor.id()));
    return answer
        .cursor()
        .filter(cursor -> !cursor.equals(SolrSearch.FIRST_CURSOR))
        .map(cursor -> new Bookmark(cursor, old.last(), next));
  }

  private static Batch batch(Bookmark from, Optional<Hit> next, SolrAnswer answer, int asked) {
    List<Hit> hits = answer.hits();
    Optional<String> cursor = answer.cursor().filter(unused -> hits.size() == asked);
    next.filter(hit -> withId(hit.id(), hits).isEmpty()).ifPresent(hit -> hits.add(0, hit));
    if (cursor.isEmpty()) {
      return new Batch(hits, Optional.empty(), answer.total(), answer.partial());
    }
    Hit ahead = hits.remove(hits.size() - 1);
    Optional<Bookmark.Witness> last =
        hits.isEmpty() ? from.last() : Optional.of(Bookmark.Witness.of(hits.get(hits.size() - 1)));
    Bookmark rest = new Bookmark(cursor.get(), last, Optional.of(Bookmark.Witness.of(ahead)));
    return new Batch(hits, Optional.of(rest), answer.total(), answer.partial());
  }

  private static Optional<Hit> withId(String id, List<Hit> hits) {
    return hits.stream().filter(hit -> hit.id().equals(id)).findFirst();
  }
}
