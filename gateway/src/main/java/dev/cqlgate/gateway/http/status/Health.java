package dev.cqlgate.gateway.http.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;

/**
 * Whether a gateway should get traffic. It should while Solr is down, since ordinary CQL still
 * works.
 *
 * @param status {@code ready}, {@code degraded}, {@code unavailable} or {@code stopping}
 * @param cassandra {@code up}, {@code partial} or {@code down}; {@code solr} likewise
 * @param stuck the cause for each index that is stuck
 */
record Health(
    String status,
    String cassandra,
    String solr,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, String> stuck) {
  private static final String READY = "ready";
  private static final String DEGRADED = "degraded";
  private static final String UP = "up";
  private static final String DOWN = "down";

  static Health of(
      boolean stopping,
      List<NodeStatus> cassandraNodes,
      List<NodeStatus> solrNodes,
      Map<String, String> stuck) {
    String cassandra = summary(cassandraNodes);
    String solr = summary(solrNodes);
    return new Health(
        stopping ? "stopping" : status(cassandra, solr, stuck.isEmpty()), cassandra, solr, stuck);
  }

  boolean inService() {
    return status.equals(READY) || status.equals(DEGRADED);
  }

  private static String status(String cassandra, String solr, boolean noneStuck) {
    if (cassandra.equals(DOWN)) {
      return "unavailable";
    }
    return cassandra.equals(UP) && solr.equals(UP) && noneStuck ? READY : DEGRADED;
  }

  private static String summary(List<NodeStatus> nodes) {
    if (nodes.stream().noneMatch(NodeStatus::up)) {
      return DOWN;
    }
    return nodes.stream().allMatch(NodeStatus::up) ? UP : "partial";
  }
}
