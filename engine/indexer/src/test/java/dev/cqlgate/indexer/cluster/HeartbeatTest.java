package dev.cqlgate.indexer.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;
import java.util.Set;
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

  private static final Heartbeat HEARTBEAT =
      new Heartbeat(
          new UUID(0, 1),
          4,
          false,
          new Heartbeat.StoredAddress("127.0.0.2", 9042, "dc1", null),
          true,
          7,
          6,
          Map.of(new UUID(0, 2), new Backlog(9, 8, 30, 2, 1, 0, 0.5, null)),
          null);

  @Test
  void readsTheFirstFormatAndWhatItWrites() {
    assertThat(Heartbeat.parse(FORMAT_1)).isEqualTo(HEARTBEAT);
    assertThat(Heartbeat.parse(HEARTBEAT.toJson())).isEqualTo(HEARTBEAT);
  }

  @Test
  void ignoresWhatALaterFormatAdds() {
    assertThat(Heartbeat.parse(FORMAT_1.replace("\"format\":1", "\"format\":2,\"load\":[1]")))
        .isEqualTo(HEARTBEAT);
  }

  @Test
  void takesADamagedHeartbeatForThatOfARunningGateway() {
    assertThat(Heartbeat.parse("{\"run\":").stopped()).isFalse();
    assertThat(Heartbeat.parse("{}").journalledRevision()).isZero();
  }

  @Test
  void writesTheNamesOfTheFirstFormat() throws JsonProcessingException {
    ObjectMapper json = new ObjectMapper();
    Heartbeat writing =
        new Heartbeat(
            new UUID(0, 1), 0, false, null, false, 0, 0, Map.of(), Set.of(new UUID(0, 2)));

    assertThat(json.readTree(HEARTBEAT.toJson())).isEqualTo(json.readTree(FORMAT_1));
    assertThat(writing.toJson()).contains("\"written\":[\"00000000-0000-0000-0000-000000000002\"]");
    assertThat(Heartbeat.parse(writing.toJson())).isEqualTo(writing);
  }
}
