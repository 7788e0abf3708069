package dev.cqlgate.gateway.http.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HealthTest {
  @ParameterizedTest
  @CsvSource({
    "false, ++, ++, ready, true",
    "false, ++, --, degraded, true",
    "false, ++, +-, degraded, true",
    "false, +-, ++, degraded, true",
    "false, --, ++, unavailable, false",
    "true, ++, ++, stopping, false"
  })
  void onlyALostCassandraOrAStopEndsService(
      boolean stopping, String cassandra, String solr, String status, boolean inService) {
    Health health = Health.of(stopping, nodes(cassandra), nodes(solr), Map.of());
    assertThat(health.status()).isEqualTo(status);
    assertThat(health.inService()).isEqualTo(inService);
  }

  private static List<NodeStatus> nodes(String signs) {
    return signs.chars().mapToObj(sign -> new NodeStatus("node", sign == '+', "")).toList();
  }
}
