package dev.cqlgate.solrapi.query;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.types.Column;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.apache.solr.common.util.NamedList;

/**
 * Paging by {@code cursorMark}. Solr's mark holds the key of the last hit. So where the key is
 * masked for the user, the mark holds the number of hits so far instead.
 */
final class Cursor {
  static final String PARAMETER = "cursorMark";
  static final String NEXT = "nextCursorMark";
  private static final String FIRST = "*";

  /** A reference is numbered by its place in the request, which other parameters can change. */
  private static final Pattern REFERENCE = Pattern.compile("\\$r\\d+");

  private final String mark;
  private final CursorMarks marks;
  private final boolean byCount;

  private Cursor(String mark, String sort, boolean byCount) {
    this.mark = mark;
    this.marks = new CursorMarks(byCount + REFERENCE.matcher(sort).replaceAll(""));
    this.byCount = byCount;
  }

  static CompletableFuture<Cursor> open(SearchContext search, String mark, String sort) {
    boolean masked = search.table().primaryKey().stream().anyMatch(Column::masked);
    return (masked ? search.scope().mayUnmask() : completedFuture(true))
        .thenApply(seesKeys -> new Cursor(mark, sort, !seesKeys));
  }

  /** Sets the position and the page in the main request. */
  CompletableFuture<Void> addTo(SearchContext search, int rows) {
    if (byCount) {
      return new Paging(skipped(), rows).addTo(search);
    }
    String solrMark =
        mark.equals(FIRST)
            ? FIRST
            : Base64.getEncoder().encodeToString(CursorMarks.javabin(marks.read(mark)));
    search.request().add(PARAMETER, solrMark);
    return new Paging(0, rows).addTo(search);
  }

  /** The mark after a page. As in Solr, it stays the same at the end. */
  String next(NamedList<Object> solr, int hits) {
    if (hits == 0) {
      return mark;
    } else if (byCount) {
      return marks.write(CursorMarks.javabin(List.of(skipped() + hits)));
    }
    return solr.get(NEXT) instanceof String next && !next.equals(FIRST)
        ? marks.write(Base64.getDecoder().decode(next))
        : mark;
  }

  private int skipped() {
    List<?> values = mark.equals(FIRST) ? List.of(0) : marks.read(mark);
    if (values.size() == 1 && values.get(0) instanceof Integer count && count >= 0) {
      return count;
    }
    throw CursorMarks.invalid(mark);
  }
}
