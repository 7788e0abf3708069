package dev.cqlgate.solrapi.query;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.concurrent.Futures;
import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.ReplyPart;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;
import org.apache.solr.common.util.SimpleOrderedMap;

/** The section {@code grouped} of a search, or its {@code response} under {@code group.main}. */
final class GroupList implements ReplyPart {
  private static final String HIGHLIGHTS = "highlighting";

  private final SearchContext search;
  private final GroupOptions options;
  private final SolrGrouping solrGrouping;
  private final boolean truncates;
  private final boolean groupsFacets;
  private boolean groupedBySolr;

  GroupList(SearchContext search, GroupOptions options) {
    this.search = search;
    this.options = options;
    this.solrGrouping = new SolrGrouping(options);
    Parameters given = search.parameters();
    boolean hasFacets = given.isOn("facet");
    this.groupsFacets = given.isOn(GroupOptions.FACET) && hasFacets;
    this.truncates =
        given.isOn(GroupOptions.TRUNCATE)
            && (hasFacets || given.isOn("stats") || given.has("json.facet"));
  }

  @Override
  public CompletableFuture<Void> prepare() {
    SolrParameters request = search.request();
    if (search.scope().isOneCore()) {
      groupedBySolr = solrGrouping.fits(search.scope().limits().pageRows());
      if (groupedBySolr) {
        solrGrouping.addTo(request);
      } else {
        solrGrouping.addForFacets(request);
      }
      request.add(GroupOptions.TRUNCATE, truncates).add(GroupOptions.FACET, groupsFacets);
      return CompletableFuture.allOf();
    } else if (groupsFacets) {
      throw new InvalidSearchException(
          "group.facet needs an index of one shard, with NRT replicas only: Solr would count a"
              + " group once on each shard. Use group.truncate, or unique() in json.facet");
    }
    request.add("rows", 0);
    return truncates && options.commands().get(0) instanceof GroupOptions.ByKey first
        ? Collapse.keepHeads(search, readerOf(first), options.withinSort(), List.of(), "")
        : CompletableFuture.allOf();
  }

  @Override
  public CompletableFuture<Void> write(NamedList<Object> solr, NamedList<Object> reply) {
    return (groupedBySolr ? completedFuture(solrGrouping.read(solr)) : readGroups())
        .thenCompose(
            results -> {
              List<List<SolrDocumentList>> lists =
                  results.stream().map(result -> result.lists(options)).toList();
              List<SolrDocumentList> all = lists.stream().flatMap(List::stream).toList();
              return (groupedBySolr ? CompletableFuture.allOf() : complete(all, solr))
                  .thenCompose(
                      completed -> {
                        search.setHits(all.stream().flatMap(List::stream).toList());
                        return search.documents().load(search.hits());
                      })
                  .thenRun(() -> addSections(results, lists, reply));
            });
  }

  private void addSections(
      List<GroupResult> results, List<List<SolrDocumentList>> lists, NamedList<Object> reply) {
    if (options.main()) {
      reply.add("response", search.documents().convert(lists.get(0).get(0)));
      return;
    }
    NamedList<Object> grouped = new SimpleOrderedMap<>();
    for (GroupResult result : results) {
      List<SolrDocumentList> documents =
          lists.get(grouped.size()).stream().map(search.documents()::convert).toList();
      grouped.add(result.command().label(), result.section(options, documents));
    }
    reply.add("grouped", grouped);
  }

  private CompletableFuture<List<GroupResult>> readGroups() {
    return search
        .count(search.translation().conditions())
        .thenCompose(
            matches -> Futures.inTurn(options.commands(), command -> read(command, matches)));
  }

  private CompletableFuture<GroupResult> read(GroupOptions.Command command, long matches) {
    long hitsPerGroup = options.hitsPerGroup(command);
    if (command instanceof GroupOptions.ByQuery byQuery) {
      return matching(byQuery.query(), hitsPerGroup)
          .thenApply(
              hits ->
                  new GroupResult(
                      command, matches, Optional.empty(), List.of(new HitGroup(null, hits))));
    }
    GroupReader reader = readerOf((GroupOptions.ByKey) command);
    return reader
        .heads(options.sort(), options.page().end())
        .thenApply(heads -> heads.stream().skip(options.skippedGroups()).toList())
        .thenCompose(heads -> reader.groups(heads, options.withinSort(), hitsPerGroup))
        .thenCompose(
            groups ->
                options.counted()
                    ? reader
                        .count()
                        .thenApply(
                            all -> new GroupResult(command, matches, Optional.of(all), groups))
                    : completedFuture(new GroupResult(command, matches, Optional.empty(), groups)));
  }

  private CompletableFuture<SolrDocumentList> matching(String query, long wanted) {
    SolrParameters request = search.translation().conditions().add("fq", query);
    search.documents().addFieldsTo(request);
    request.add("sort", options.withinSort());
    // The best score is known only with a hit.
    request.add("rows", Math.max(1, Math.min(wanted, search.scope().limits().pageRows())));
    return search
        .send(SolrHandlers.SELECT, request)
        .thenApply(SearchContext::hitsOf)
        .thenApply(
            hits -> {
              GroupReader.requireFit(search, Math.min(wanted, hits.getNumFound()), "documents");
              return hits;
            });
  }

  /**
   * Gives the hits all that {@code fl} asks for. Their reply takes the place of the hits and the
   * highlights in the main one, where the other components look for them.
   */
  private CompletableFuture<Void> complete(List<SolrDocumentList> lists, NamedList<Object> solr) {
    SolrParameters request = search.translation().conditions();
    search
        .request()
        .asMap()
        .forEach(
            (name, values) -> {
              if (name.equals("hl") || name.startsWith("hl.") || name.contains(".hl.")) {
                request.addOnce(name, values);
              }
            });
    return HitDetails.add(search, request, lists)
        .thenAccept(
            details -> {
              solr.removeAll("grouped");
              for (String section : List.of("response", HIGHLIGHTS)) {
                if (details.get(section) != null) {
                  solr.removeAll(section);
                  solr.add(section, details.get(section));
                }
              }
            });
  }

  private GroupReader readerOf(GroupOptions.ByKey command) {
    return new GroupReader(search, search.translation().conditions(), command.key());
  }
}
