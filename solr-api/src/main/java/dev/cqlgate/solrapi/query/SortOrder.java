package dev.cqlgate.solrapi.query;

import dev.cqlgate.schema.FieldRole;
import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.documents.UniqueKey;
import dev.cqlgate.translator.lucene.FunctionRewriter;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.Column;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Rewrites sort orders. Each ends with the row's rank, so all replicas and pages agree on it. */
public final class SortOrder {
  private SortOrder() {}

  /** The order of {@code sort}, or else by relevance. */
  public static String of(SearchContext search) {
    boolean scored = !MainQuery.text(search.parameters()).strip().equals(LuceneSyntax.ALL_ROWS);
    return of(search, search.parameters().text("sort"))
        .orElseGet(() -> withRank(scored ? List.of(SortKey.RELEVANCE) : List.of()));
  }

  /** Empty if no order is written. */
  static Optional<String> of(SearchContext search, Optional<String> written) {
    return written.filter(text -> !text.isBlank()).map(text -> rewrite(search, text));
  }

  static String byRelevance() {
    return withRank(List.of(SortKey.RELEVANCE));
  }

  private static String rewrite(SearchContext search, String written) {
    List<SortKey> keys = new ArrayList<>();
    for (SortKey key :
        new FunctionRewriter(written, search.fields(), search.queries(), search.maxNesting())
            .sortKeys()) {
      keys.addAll(
          key.expression().equals(UniqueKey.FIELD)
              ? byKey(search, key.descending())
              : List.of(key));
    }
    return withRank(keys);
  }

  /**
   * The columns of the key, as far as they can be sorted by. With a cursor the key is only there
   * because Solr requires it, so the rank may take the place of a masked column.
   */
  private static List<SortKey> byKey(SearchContext search, boolean descending) {
    boolean hasCursor = search.parameters().has(Cursor.PARAMETER);
    List<SortKey> keys = new ArrayList<>();
    for (Column column : search.table().primaryKey()) {
      Optional<IndexField> field =
          search.schema().fieldOf(column.name()).filter(own -> own.as(FieldRole.SORT).isPresent());
      if (field.isEmpty() || (column.masked() && hasCursor)) {
        if (!hasCursor) {
          search
              .scope()
              .warn(
                  "The index cannot sort by the key's column %s, so from there on %s has a fixed order without meaning"
                      .formatted(column.name(), UniqueKey.FIELD));
        }
        keys.add(descending ? SortKey.TIE_BREAKER.reversed() : SortKey.TIE_BREAKER);
        break;
      }
      keys.add(SortKey.byField(search.fields().use(field.get()), descending));
    }
    return keys;
  }

  /** A repeated key could change nothing, but shards tell their sort values apart by name. */
  private static String withRank(List<SortKey> keys) {
    Map<String, String> order = new LinkedHashMap<>();
    keys.forEach(key -> order.putIfAbsent(key.expression(), key.asSolr()));
    order.putIfAbsent(SortKey.TIE_BREAKER.expression(), SortKey.TIE_BREAKER.asSolr());
    return String.join(",", order.values());
  }
}
