package dev.cqlgate.indexer.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class HeartbeatTest {
  /** Never change this text. */
  private static final String FORMAT_1 =
      """
      {"format":1,"run":"00000000-0000-0000-0000-000000000001","round":4,"stopped":false,
       "place":{"host":"127.0.0.2","port":9042,"dataCentre":"dc1"},"serving":true,
       "revision":7,"watched":6,
       "backlogs":{"00000000-0000-0000-0000-000000000002":
         {"marked":9,"indexed":8,"lagMillis":30,"deferred":2,"losses":1,"repaired":0,"progress":0.5}}}
      """;

  private static final Heartbeat REPORT =
      new Heartbeat(
          new UUID(0, 1),
          4,
          false,
          new Heartbeat.Place("127.0.0.2", 9042, "dc1", null),
          true,
          7,
          6,
          Map.of(new UUID(0, 2), new Backlog(9, 8, 30, 2, 1, 0, 0.5, null)),
          null);

  @Test
  void readsTheFirstFormatAndWhatItWrites() {
    assertThat(Heartbeat.parse(FORMAT_1)).isEqualTo(REPORT);
    assertThat(Heartbeat.parse(REPORT.toJson())).isEqualTo(REPORT);
  }

  @Test
  void passesOverWhatALaterFormatAdds() {
    assertThat(Heartbeat.parse(FORMAT_1.replace("\"format\":1", "\"format\":2,\"load\":[1]")))
        .isEqualTo(REPORT);
  }

  @Test
  void takesADamagedReportForThatOfARunningGateway() {
    assertThat(Heartbeat.parse("{\"run\":").stopped()).isFalse();
    assertThat(Heartbeat.parse("{}").watched()).isZero();
  }
}
