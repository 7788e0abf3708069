package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.types.DocumentFields;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.jspecify.annotations.Nullable;

/** The section {@code response} of a search without groups. */
final class HitList implements ReplyPart {
  private final SearchContext search;
  private final Optional<Collapse> collapse;
  private final Paging paging;
  private final Optional<String> mark;
  private final String sort;
  private @Nullable Cursor cursor;

  HitList(SearchContext search, Optional<Collapse> collapse) {
    this.search = search;
    this.collapse = collapse;
    this.paging = Paging.of(search.parameters());
    this.mark = search.parameters().text(Cursor.PARAMETER).filter(text -> !text.isBlank());
    if (mark.isPresent() && paging.start() > 0) {
      throw new InvalidSearchException("cursorMark cannot be combined with start. Remove one");
    }
    // Solr's cursors need its own key in the order, which is slow to compare.
    this.sort = SortOrder.of(search) + (mark.isEmpty() ? "" : "," + DocumentFields.ID + " asc");
    search.request().add("sort", sort);
  }

  @Override
  public CompletableFuture<Void> prepare() {
    return collapse
        .map(Collapse::apply)
        .orElseGet(CompletableFuture::allOf)
        .thenCompose(collapsed -> mark.map(this::resume).orElseGet(() -> paging.addTo(search)));
  }

  private CompletableFuture<Void> resume(String from) {
    return Cursor.open(search, from, sort)
        .thenCompose(
            opened -> {
              cursor = opened;
              return opened.addTo(search, paging.rows());
            });
  }

  @Override
  public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
    SolrDocumentList hits = SearchContext.hitsOf(solr);
    search.setHits(hits);
    return search
        .documents()
        .read(hits)
        .thenAccept(
            documents -> {
              documents.setStart(paging.start());
              reply.add("response", documents);
              if (cursor != null) {
                reply.add(Cursor.NEXT, cursor.next(solr, hits.size()));
              }
            });
  }
}
