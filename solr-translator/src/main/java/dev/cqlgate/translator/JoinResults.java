package dev.cqlgate.translator;

import dev.cqlgate.translator.request.PartitionSet;
import dev.cqlgate.translator.request.SolrParameters;
import dev.cqlgate.types.TableShape;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the joins in the queries on one table have found.
 *
 * @param byParameter the partitions of each join, by {@code JoinCall.parameter()}
 * @param scope the only partitions that the joins were asked about, if they were not asked about
 *     all. No other may match, or a negated join would take it for one without a match.
 */
public record JoinResults(Map<String, PartitionSet> byParameter, Optional<PartitionSet> scope) {
  public static final JoinResults NONE = new JoinResults(Map.of(), Optional.empty());

  private static final String SCOPE = "scope";

  public JoinResults {
    byParameter = Map.copyOf(byParameter);
  }

  /** The number of partitions in all lists. */
  public long size() {
    return lists().mapToLong(PartitionSet::size).sum();
  }

  /** The most characters that they add to a request. */
  public long length() {
    return lists().mapToLong(PartitionSet::length).sum();
  }

  /** Adds the lists to a request on this table. */
  public SolrParameters addTo(SolrParameters request, TableShape table) {
    byParameter.forEach((name, partitions) -> request.add(name, partitions.terms(table)));
    scope.ifPresent(
        only ->
            request
                .add("fq", PartitionSet.query(table, " cache=false", SCOPE))
                .add(SCOPE, only.terms(table)));
    // Solr would write each list to its log.
    return request.add("logParamsList", "q,fq,sort,rows");
  }

  private Stream<PartitionSet> lists() {
    return Stream.concat(byParameter.values().stream(), scope.stream());
  }
}
