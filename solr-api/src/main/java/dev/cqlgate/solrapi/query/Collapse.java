package dev.cqlgate.solrapi.query;

import static dev.cqlgate.translator.request.InvalidSearchException.quote;

import dev.cqlgate.schema.IndexField;
import dev.cqlgate.solrapi.component.SearchContext;
import dev.cqlgate.solrapi.request.Parameters;
import dev.cqlgate.translator.lucene.LocalParameters;
import dev.cqlgate.translator.request.InvalidSearchException;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.translator.syntax.LuceneSyntax;
import dev.cqlgate.translator.syntax.QueryScanner;
import dev.cqlgate.types.CellValues;
import dev.cqlgate.types.Column;
import dev.cqlgate.types.FieldKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The filter {@code {!collapse}}, which keeps one row of each group. Solr's own is right only where
 * each group is on one shard, and takes few types. Elsewhere the gateway finds those rows first.
 */
final class Collapse {
  private static final String NAME = "collapse";

  /** The last four only tune Solr's own way of working, and are left out. */
  private static final List<String> OPTIONS =
      List.of(
          "type",
          "field",
          "min",
          "max",
          "sort",
          "nullPolicy",
          "tag",
          "hint",
          "size",
          "cost",
          "cache");

  private static final List<String> NULL_POLICIES = List.of("ignore", "expand", "collapse");

  private final SearchContext search;
  private final GroupKey key;
  private final boolean byPartition;
  private final String sort;
  private final String nullPolicy;
  private final String tag;

  private Collapse(SearchContext search, LocalParameters local) {
    for (LocalParameters.Parameter parameter : local.parameters()) {
      if (!OPTIONS.contains(parameter.name())) {
        throw new InvalidSearchException(
            "{!collapse} takes no parameter %s. It takes: %s"
                .formatted(quote(parameter.name()), String.join(", ", OPTIONS)));
      }
    }
    this.search = search;
    String field =
        local
            .first("field")
            .orElseThrow(() -> new InvalidSearchException("{!collapse} needs the parameter field"));
    this.key = GroupKey.ofField(search, field);
    this.byPartition = isPartitionKey(search.fields().declared(field.strip()));
    this.sort = SortOrder.of(search, headOrder(local)).orElseGet(SortOrder::byRelevance);
    this.nullPolicy = local.first("nullPolicy").orElse("ignore");
    if (!NULL_POLICIES.contains(nullPolicy)) {
      throw Parameters.wrongValue("nullPolicy", "one of " + NULL_POLICIES, nullPolicy);
    }
    this.tag = local.first("tag").map(tags -> " tag=" + LuceneSyntax.quote(tags)).orElse("");
  }

  /** The one among the filters of a search, if it has one. */
  static Optional<Collapse> of(SearchContext search) {
    List<LocalParameters> all = new ArrayList<>();
    search.parameters().all("fq").forEach(each -> parametersOf(each, search).ifPresent(all::add));
    if (all.size() > 1) {
      throw new InvalidSearchException("A search can have one {!collapse}");
    }
    return all.isEmpty() ? Optional.empty() : Optional.of(new Collapse(search, all.get(0)));
  }

  /** The local parameters of a filter, if it collapses. */
  static Optional<LocalParameters> parametersOf(String filter, SearchContext search) {
    if (!filter.contains(NAME)) {
      return Optional.empty();
    }
    QueryScanner text = new QueryScanner(filter.stripLeading());
    LocalParameters local = search.queries().localParameters(text);
    if (!local.first(LocalParameters.TYPE).equals(Optional.of(NAME))) {
      return Optional.empty();
    } else if (!text.restIsBlank()) {
      throw text.syntaxError("{!collapse} must be the whole filter");
    }
    return Optional.of(local);
  }

  GroupKey key() {
    return key;
  }

  /** Adds the filter to the main request. */
  CompletableFuture<Void> apply() {
    if (key.collapsible() && (byPartition || search.scope().isOneCore())) {
      search.translation().addPostFilter(key.collapse(sort, "nullPolicy=" + nullPolicy + tag));
      return CompletableFuture.allOf();
    }
    SolrParameters conditions = search.translation().conditions();
    if (!nullPolicy.equals("collapse")) {
      conditions.add("fq", LuceneSyntax.exists(key.field().orElseThrow()));
    }
    List<String> also = nullPolicy.equals("expand") ? List.of(key.rowsWithoutValue()) : List.of();
    return keepHeads(search, new GroupReader(search, conditions, key), sort, also, tag);
  }

  /**
   * Limits the main request to the first row of each group.
   *
   * @param also queries for more rows to keep
   * @param tag a local parameter of the filter, or nothing
   */
  static CompletableFuture<Void> keepHeads(
      SearchContext search, GroupReader groups, String sort, List<String> also, String tag) {
    SolrParameters conditions = search.translation().conditions();
    if (search.excludesFilters()
        && Stream.concat(conditions.get("q").stream(), conditions.get("fq").stream())
            .anyMatch(query -> query.startsWith("{!") && query.contains(" tag="))) {
      throw new InvalidSearchException(
          "Facets and statistics cannot exclude other filters beside this {!collapse} or"
              + " group.truncate: the index has several shards, or the field is no string, int or"
              + " float. Ask for them in a search of their own");
    }
    return groups
        .heads(sort, Long.MAX_VALUE)
        .thenAccept(
            heads -> {
              List<String> kept = new ArrayList<>(also);
              kept.add(SearchContext.queryFor(heads));
              SolrParameters request = search.request().add("logParamsList", "q,fq,sort,rows");
              String query = request.refer(LuceneSyntax.anyOf(kept));
              search
                  .translation()
                  .addPostFilter("{!lucene cache=false" + tag + " v=" + query + "}");
            });
  }

  private Optional<String> headOrder(LocalParameters local) {
    List<String> orders = new ArrayList<>();
    Map.of("min", " asc", "max", " desc", "sort", "")
        .forEach(
            (name, direction) ->
                local
                    .first(name)
                    .filter(text -> !text.isBlank())
                    .ifPresent(text -> orders.add(text + direction)));
    if (orders.size() > 1) {
      throw new InvalidSearchException("{!collapse} takes only one of min, max and sort");
    }
    String score =
        "query({!query v=" + LuceneSyntax.quote(MainQuery.text(search.parameters())) + "})";
    return orders.stream().findFirst().map(order -> order.replace("cscore()", score));
  }

  /** Whether equal values of the field mean the same partition, and so the same shard. */
  private boolean isPartitionKey(IndexField field) {
    List<Column> partitionKey = search.table().partitionKey();
    return partitionKey.size() == 1
        && field.origin().equals(Optional.of(partitionKey.get(0).name()))
        && field.kind() != FieldKind.LOWER_CASE_STRING
        && (!field.kind().isNumeric() || !CellValues.isText(partitionKey.get(0).type()))
        && !search.fields().getsCopiesOrDefault(field);
  }
}
