package dev.cqlgate.solrapi.query;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.cqlgate.schema.SolrHandlers;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.translator.lucene.SortKey;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.types.DocumentFields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.solr.common.SolrDocument;
import org.apache.solr.common.SolrDocumentList;
import org.apache.solr.common.util.NamedList;

/**
 * Finds groups with plain searches, exactly and on any number of shards. Solr's own grouping across
 * shards needs a stored id, which documents lack, and counts a group once for each of its shards.
 *
 * <p>It reads hits in their order, and each further request leaves out the groups that are done.
 * The groups of a function cannot be left out, so all its hits must fit into one request.
 */
final class GroupReader {
  private static final int MIN_BATCH = 200;
  private static final int HITS_PER_GROUP = 4;
  private static final int GROWTH = 2;

  private final SearchContext search;
  private final SolrParameters conditions;
  private final GroupKey key;
  private final int maxRows;

  GroupReader(SearchContext search, SolrParameters conditions, GroupKey key) {
    this.search = search;
    this.conditions = conditions;
    this.key = key;
    this.maxRows = search.scope().limits().pageRows();
  }

  /** The first hit of each of the first groups, with its value. */
  CompletableFuture<List<SolrDocument>> heads(String sort, long wanted) {
    int count = (int) Math.min(wanted, maxRows + 1L);
    long batch = Math.max(MIN_BATCH, count > maxRows ? 0 : (long) HITS_PER_GROUP * count);
    Map<Optional<String>, SolrDocument> heads = new LinkedHashMap<>();
    return readHeads(sort, count, batch, heads)
        .thenApply(
            done -> {
              requireFit(heads.size(), "groups");
              return List.copyOf(heads.values());
            });
  }

  private CompletableFuture<Void> readHeads(
      String sort, int count, long batch, Map<Optional<String>, SolrDocument> heads) {
    if (heads.size() >= count) {
      return CompletableFuture.allOf();
    }
    SolrParameters request = hitsRequest(sort, batch);
    int known = heads.size();
    if (known > 0) {
      String rest = LuceneSyntax.except(LuceneSyntax.ALL_ROWS, key.rowsIn(heads.keySet()));
      onlyHeads(request.add("fq", LuceneSyntax.UNCACHED + rest), sort);
    }
    return send(request)
        .thenCompose(
            reply -> {
              SolrDocumentList hits = SearchContext.hitsOf(reply);
              for (SolrDocument hit : hits) {
                if (heads.size() < count) {
                  heads.putIfAbsent(GroupKey.term(GroupKey.valueOf(hit)), hit);
                }
              }
              return isWhole(hits) || !goesOn(heads.size() > known)
                  ? CompletableFuture.allOf()
                  : readHeads(sort, count, Math.min(maxRows, batch * GROWTH), heads);
            });
  }

  /** The groups of these hits, in their order, each with at most so many of its first hits. */
  CompletableFuture<List<HitGroup>> groups(List<SolrDocument> heads, String sort, long limit) {
    Map<Optional<String>, HitGroup> groups = new LinkedHashMap<>();
    for (SolrDocument head : heads) {
      Object value = GroupKey.valueOf(head);
      groups.put(GroupKey.term(value), new HitGroup(value, new SolrDocumentList()));
    }
    if (groups.isEmpty()) {
      return completedFuture(List.of());
    }
    long batch = Math.max(MIN_BATCH, Math.min(limit, maxRows) * GROWTH * groups.size());
    SolrParameters request = membersRequest(groups, sort, batch);
    if (key.field().isPresent()) {
      request.add("json.facet", GroupFacet.request(key, "limit:-1", isScored()));
    }
    return send(request)
        .thenCompose(
            reply -> {
              SolrDocumentList hits = SearchContext.hitsOf(reply);
              if (key.field().isPresent()) {
                new GroupFacet(reply).setSizes(groups);
              } else {
                setSizes(hits, groups);
              }
              requireFit(
                  groups.values().stream().mapToLong(each -> wanted(each, limit)).sum(),
                  "documents");
              return readMembers(fill(groups, hits, limit), sort, limit);
            })
        .thenApply(done -> List.copyOf(groups.values()));
  }

  private CompletableFuture<Void> readMembers(
      Map<Optional<String>, HitGroup> open, String sort, long limit) {
    if (open.isEmpty()) {
      return CompletableFuture.allOf();
    }
    // A batch with room for all that is wanted completes at least one group.
    long wanted = open.values().stream().mapToLong(group -> wanted(group, limit)).sum();
    SolrParameters request = membersRequest(open, sort, Math.max(MIN_BATCH, GROWTH * wanted));
    if (limit == 1) {
      onlyHeads(request, sort);
    }
    return send(request)
        .thenCompose(
            reply -> {
              Map<Optional<String>, HitGroup> rest = fill(open, SearchContext.hitsOf(reply), limit);
              return goesOn(rest.size() < open.size())
                  ? readMembers(rest, sort, limit)
                  : CompletableFuture.allOf();
            });
  }

  /** Gives the groups their hits afresh, and returns those that still lack some. */
  private static Map<Optional<String>, HitGroup> fill(
      Map<Optional<String>, HitGroup> groups, SolrDocumentList hits, long limit) {
    groups.values().forEach(group -> group.hits().clear());
    for (SolrDocument hit : hits) {
      HitGroup group = groups.get(GroupKey.term(GroupKey.valueOf(hit)));
      if (group != null && group.hits().size() < wanted(group, limit)) {
        group.hits().add(hit);
      }
    }
    Map<Optional<String>, HitGroup> open = new LinkedHashMap<>(groups);
    open.values().removeIf(group -> isWhole(hits) || group.hits().size() == wanted(group, limit));
    return open;
  }

  /** The number of all groups. */
  CompletableFuture<Integer> count() {
    if (key.field().isEmpty()) {
      return heads(SortKey.TIE_BREAKER.asSolr(), Long.MAX_VALUE).thenApply(List::size);
    }
    // Solr only estimates the number of buckets across shards.
    String options =
        search.scope().isOneCore()
            ? "limit:1,numBuckets:true"
            : "sort:index,limit:" + (maxRows + 1);
    String facet = GroupFacet.request(key, options, false);
    return send(conditions.copy().add("rows", 0).add("json.facet", facet))
        .thenApply(GroupFacet::new)
        .thenApply(
            counted -> {
              requireFit(counted.listedValues(), "groups to count across shards");
              return counted.groups();
            });
  }

  private SolrParameters membersRequest(
      Map<Optional<String>, HitGroup> of, String sort, long batch) {
    SolrParameters request = hitsRequest(sort, batch);
    return key.field().isEmpty()
        ? request
        : request.add("fq", LuceneSyntax.UNCACHED + key.rowsIn(of.keySet()));
  }

  /**
   * Shards share their statistics only in a request that needs scores. The score comes first, or
   * Solr fails on a function from the 1001st hit on.
   */
  private SolrParameters hitsRequest(String sort, long batch) {
    boolean all = key.field().isEmpty();
    String score = isScored() || sort.contains(SortKey.SCORE) ? ",score" : "";
    return key.addTo(conditions.copy().add("fl", DocumentFields.ID + score))
        .add("sort", sort)
        .add("rows", all ? maxRows : Math.min(batch, maxRows))
        .add("distrib.singlePass", true);
  }

  /** Spares the requests that a few large groups would fill. */
  private void onlyHeads(SolrParameters request, String sort) {
    if (key.collapsible()) {
      request.add("fq", key.collapse(sort, "nullPolicy=collapse"));
    }
  }

  private CompletableFuture<NamedList<Object>> send(SolrParameters request) {
    // Solr would write each list of values to its log.
    return search
        .send(SolrHandlers.SELECT, request.add("logParamsList", "q,sort,rows"))
        .thenApply(
            reply -> {
              if (key.field().isEmpty()) {
                requireFit(SearchContext.hitsOf(reply).getNumFound(), "hits for group.func");
              }
              return reply;
            });
  }

  private static void setSizes(SolrDocumentList all, Map<Optional<String>, HitGroup> groups) {
    for (SolrDocument hit : all) {
      HitGroup group = groups.get(GroupKey.term(GroupKey.valueOf(hit)));
      if (group != null) {
        SolrDocumentList hits = group.hits();
        hits.setNumFound(hits.getNumFound() + 1);
        if (hit.get("score") instanceof Float score) {
          hits.setMaxScore(Math.max(score, Objects.requireNonNullElse(hits.getMaxScore(), score)));
        }
      }
    }
  }

  private boolean isScored() {
    return search.request().get("fl").contains(SortKey.SCORE);
  }

  private static long wanted(HitGroup group, long limit) {
    return Math.min(limit, group.hits().getNumFound());
  }

  /** An empty list can claim more hits only if the reply is partial. */
  private static boolean isWhole(SolrDocumentList hits) {
    return hits.isEmpty() || hits.size() >= hits.getNumFound();
  }

  /** A whole reply always brings progress, unless a query cannot name the field's values. */
  private boolean goesOn(boolean progressed) {
    if (!progressed && !search.scope().isPartial()) {
      throw new InvalidSearchException("The values of this field cannot be grouped exactly");
    }
    return progressed;
  }

  private void requireFit(long count, String what) {
    requireFit(search, count, what);
  }

  static void requireFit(SearchContext search, long count, String what) {
    int max = search.scope().limits().pageRows();
    if (count > max) {
      throw new InvalidSearchException(
          ("The search has more than %s %s, the gateway's search.page_rows. Ask for fewer, narrow"
                  + " the search, or raise that setting")
              .formatted(max, what));
    }
  }
}
