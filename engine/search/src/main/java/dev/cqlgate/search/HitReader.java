package dev.cqlgate.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.Hit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reads a search's hits from Solr in batches, each starting exactly where the last one ended. */
final class HitReader {
  /** How often to read a batch again because scores moved while it was read. */
  private static final int RETRIES = 2;

  /** About the heap that a hit without text takes. */
  static final int HIT_BYTES = 700;

  private final SolrSearch search;
  private final SolrSearcher solr;

  /**
   * Hits in their order.
   *
   * @param rest where the hits after these begin; empty at the end of the result
   */
  record HitBatch(List<Hit> hits, Optional<PagePosition> rest, long total, boolean partial) {}

  /**
   * A position's anchors as Solr has them now: the next hit if it still matches, and the new
   * position.
   */
  private record Found(Optional<Hit> next, Optional<PagePosition> position) {}

  HitReader(SolrSearch search, SolrSearcher solr) {
    this.search = search;
    this.solr = solr;
  }

  /**
   * Reads at most so many hits, and looks one hit ahead to know whether the result goes on.
   *
   * @param keysOnly whether the hits will be passed over
   */
  CompletableFuture<HitBatch> read(PagePosition from, int count, boolean keysOnly) {
    if (from.equals(PagePosition.START)) {
      return solr.sendForHits(firstRequest(count, keysOnly), count)
          .thenApply(reply -> batch(from, Optional.empty(), reply, count + 1));
    }
    return resume(from, count, keysOnly, RETRIES);
  }

  /** Reads all the hits from {@code start} to the LIMIT, with no way to go on after them. */
  CompletableFuture<HitBatch> readWhole() {
    return solr.sendForHits(search.allHitsRequest(), search.limit())
        .thenApply(
            reply ->
                new HitBatch(
                    reply.hits(), Optional.empty(), reply.total(), solr.hadPartialReply()));
  }

  Map<String, List<String>> firstRequest(int count, boolean keysOnly) {
    return request(PagePosition.START, count + 1, keysOnly);
  }

  /** The position between two hits of one batch. Empty if both have just left the index. */
  CompletableFuture<Optional<PagePosition>> between(
      Optional<PagePosition.AnchorHit> last, Hit next) {
    return find(new PagePosition(
            SolrSearch.FIRST_CURSOR, last, Optional.of(PagePosition.AnchorHit.of(next))))
        .thenApply(Found::position);
  }

  private CompletableFuture<HitBatch> resume(
      PagePosition from, int count, boolean keysOnly, int retries) {
    CompletableFuture<SearchReply> hits = solr.sendForHits(request(from, count, keysOnly), count);
    if (!search.orderDependsOnIndexState()) {
      return hits.thenCombine(find(from), (reply, found) -> batch(from, found.next, reply, count));
    }
    // Scores can shift and outdate the cursor. If it is unchanged after the read, it held during
    // it.
    return hits.thenCompose(
        reply ->
            find(from)
                .thenCompose(
                    found -> {
                      PagePosition position = found.position.orElse(from);
                      return position.cursor().equals(from.cursor()) || retries == 0
                          ? completedFuture(batch(from, found.next, reply, count))
                          : resume(position, count, keysOnly, retries - 1);
                    }));
  }

  private Map<String, List<String>> request(PagePosition from, int rows, boolean keysOnly) {
    return keysOnly
        ? search.keysRequest(from.cursor(), rows)
        : search.hitsRequest(from.cursor(), rows);
  }

  private CompletableFuture<Found> find(PagePosition position) {
    List<PagePosition.AnchorHit> anchors = position.anchors();
    return solr.send(
            search.lookupRequest(anchors.stream().map(PagePosition.AnchorHit::id).toList()))
        .thenCompose(
            reply -> {
              List<Hit> hits = reply.hits();
              if (hits.isEmpty()) {
                return completedFuture(new Found(Optional.empty(), Optional.empty()));
              }
              Optional<Hit> next = position.next().flatMap(each -> withId(each.id(), hits));
              Hit anchor = anchor(anchors, hits);
              boolean cursorFollows = hits.get(hits.size() - 1).id().equals(anchor.id());
              return (cursorFollows
                      ? completedFuture(reply)
                      : solr.send(search.lookupRequest(List.of(anchor.id()))))
                  .thenApply(alone -> new Found(next, positionAfter(anchor, alone, position)));
            });
  }

  /** Prefers an unchanged anchor, since a changed row may have moved in the order. */
  private static Hit anchor(List<PagePosition.AnchorHit> anchors, List<Hit> hits) {
    List<Hit> present =
        anchors.stream().flatMap(anchor -> withId(anchor.id(), hits).stream()).toList();
    return present.stream()
        .filter(hit -> anchors.contains(PagePosition.AnchorHit.of(hit)))
        .findFirst()
        .orElse(present.get(0));
  }

  private static Optional<PagePosition> positionAfter(
      Hit anchor, SearchReply reply, PagePosition old) {
    Optional<PagePosition.AnchorHit> next =
        old.next().filter(each -> each.id().equals(anchor.id()));
    return reply
        .cursor()
        .filter(cursor -> !cursor.equals(SolrSearch.FIRST_CURSOR))
        .map(cursor -> new PagePosition(cursor, old.last(), next));
  }

  private HitBatch batch(PagePosition from, Optional<Hit> next, SearchReply reply, int asked) {
    List<Hit> hits = reply.hits();
    Optional<String> cursor = reply.cursor().filter(unused -> hits.size() == asked);
    next.filter(hit -> withId(hit.id(), hits).isEmpty()).ifPresent(hit -> hits.add(0, hit));
    if (cursor.isEmpty()) {
      return new HitBatch(hits, Optional.empty(), reply.total(), solr.hadPartialReply());
    }
    Hit ahead = hits.remove(hits.size() - 1);
    Optional<PagePosition.AnchorHit> last =
        hits.isEmpty()
            ? from.last()
            : Optional.of(PagePosition.AnchorHit.of(hits.get(hits.size() - 1)));
    PagePosition rest =
        new PagePosition(cursor.get(), last, Optional.of(PagePosition.AnchorHit.of(ahead)));
    return new HitBatch(hits, Optional.of(rest), reply.total(), solr.hadPartialReply());
  }

  private static Optional<Hit> withId(String id, List<Hit> hits) {
    return hits.stream().filter(hit -> hit.id().equals(id)).findFirst();
  }
}
