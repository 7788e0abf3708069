package dev.cqlgate.search;

import dev.cqlgate.translator.SolrSearch;
import dev.cqlgate.translator.select.Hit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A position between two hits. It holds Solr's cursor and the hits on either side. A cursor holds
 * scores, which shift whenever the index changes, and the two anchors let it be found again.
 *
 * @param cursor Solr's cursor after the next hit, or after the last one where the next is unknown
 * @param last the hit before this position
 * @param next the hit after it
 */
record PagePosition(String cursor, Optional<AnchorHit> last, Optional<AnchorHit> next) {
  static final PagePosition START =
      new PagePosition(SolrSearch.FIRST_CURSOR, Optional.empty(), Optional.empty());

  /** A document, as it was when it was a hit. */
  record AnchorHit(String id, long hash) {
    static AnchorHit of(Hit hit) {
      return new AnchorHit(hit.id(), hit.hash());
    }
  }

  /** The next hit comes first: a client often rewrites rows that it has read, which moves them. */
  List<AnchorHit> anchors() {
    return Stream.concat(next.stream(), last.stream()).toList();
  }
}
