package dev.cqlgate.solrapi.query;

import dev.cqlgate.solrapi.component.Component;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/**
 * Gives the other rows in the group of each hit. Solr's own component finds only those on the hit's
 * shard.
 */
public final class ExpandComponent implements Component {
  private static final int DEFAULT_ROWS = 5;
  private static final Set<String> PARAMETERS =
      Set.of(
          "expand",
          "expand.field",
          "expand.sort",
          "expand.rows",
          "expand.q",
          "expand.fq",
          "expand.nullGroup");

  @Override
  public boolean accepts(String parameter) {
    return PARAMETERS.contains(parameter);
  }

  @Override
  public Optional<ReplyPart> plan(SearchContext search) {
    Parameters given = search.parameters();
    if (!given.isOn("expand")) {
      return Optional.empty();
    } else if (given.isOn("group") || search.request().get("q").isEmpty()) {
      throw new InvalidSearchException(
          "expand=true needs a search with hits, and without group=true");
    }
    GroupKey key =
        given
            .text("expand.field")
            .map(field -> GroupKey.ofField(search, field))
            .or(() -> Collapse.of(search).map(Collapse::key))
            .orElseThrow(
                () ->
                    new InvalidSearchException("expand=true needs a {!collapse} or expand.field"));
    key.addTo(search.request());
    Optional<String> query = given.text("expand.q").map(search.queries()::query);
    List<String> filters =
        given.all("expand.fq").stream()
            .filter(text -> !text.isBlank())
            .map(search.queries()::query)
            .toList();
    if (query.isPresent() || given.has("expand.fq")) {
      search.lookBeyondConditions();
    }
    return Optional.of(
        new Expansion(
            search,
            key,
            query,
            given.has("expand.fq") ? Optional.of(filters) : Optional.empty(),
            SortOrder.of(search, given.text("expand.sort")).orElseGet(SortOrder::byRelevance),
            given.integer("expand.rows", 0).orElse(DEFAULT_ROWS),
            given.isOn("expand.nullGroup")));
  }

  /**
   * The section {@code expanded} of one search.
   *
   * @param query takes the place of the search's own, and so do the filters
   */
  private record Expansion(
      SearchContext search,
      GroupKey key,
      Optional<String> query,
      Optional<List<String>> filters,
      String sort,
      int rows,
      boolean withNullGroup)
      implements ReplyPart {

    @Override
    public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
      List<SolrDocument> heads =
          search.hits().stream()
              .filter(hit -> withNullGroup || GroupKey.valueOf(hit) != null)
              .toList();
      String others =
          LuceneSyntax.except(LuceneSyntax.ALL_ROWS, SearchContext.queryFor(search.hits()));
      return new GroupReader(search, conditions().add("fq", LuceneSyntax.UNCACHED + others), key)
          .groups(heads, sort, rows)
          .thenCompose(
              all -> {
                List<HitGroup> groups =
                    all.stream().filter(each -> each.hits().getNumFound() > 0).toList();
                List<SolrDocumentList> lists = groups.stream().map(HitGroup::hits).toList();
                return HitDetails.add(search, conditions(), lists)
                    .thenCompose(details -> search.documents().load(SearchContext.hitsOf(details)))
                    .thenRun(() -> reply.add("expanded", section(groups)));
              });
    }

    private SolrParameters conditions() {
      SolrParameters conditions = search.translation().conditions();
      query.ifPresent(own -> conditions.remove("q").add("q", own));
      filters.ifPresent(
          own -> {
            conditions.remove("fq").add("fq", DocumentFields.LIVE_FILTER);
            own.forEach(filter -> conditions.add("fq", filter));
          });
      return conditions;
    }

    private NamedList<Object> section(List<HitGroup> groups) {
      NamedList<Object> section = new SimpleOrderedMap<>();
      for (HitGroup group : groups) {
        section.add(
            GroupKey.term(group.value()).orElse(null), search.documents().convert(group.hits()));
      }
      return section;
    }
  }
}
