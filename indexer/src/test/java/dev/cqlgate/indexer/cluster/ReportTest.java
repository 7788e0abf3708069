package dev.cqlgate.indexer.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ReportTest {
  /** Never change this text. */
  private static final String FORMAT_1 =
      """
      {"format":1,"run":"00000000-0000-0000-0000-000000000001","round":4,"stopped":false,
       "place":{"host":"127.0.0.2","port":9042,"dataCentre":"dc1"},"serving":true,
       "revision":7,"watched":6,
       "backlogs":{"00000000-0000-0000-0000-000000000002":
         {"marked":9,"indexed":8,"lagMillis":30,"deferred":2,"losses":1,"repaired":0,"progress":0.5}}}
      """;

  private static final Report REPORT =
      new Report(
          new UUID(0, 1),
          4,
          false,
          new Report.Place("127.0.0.2", 9042, "dc1", null),
          true,
          7,
          6,
          Map.of(new UUID(0, 2), new Backlog(9, 8, 30, 2, 1, 0, 0.5, null)),
          null);

  @Test
  void readsTheFirstFormatAndWhatItWrites() {
    assertThat(Report.parse(FORMAT_1)).isEqualTo(REPORT);
    assertThat(Report.parse(REPORT.toJson())).isEqualTo(REPORT);
  }

  @Test
  void passesOverWhatALaterFormatAdds() {
    assertThat(Report.parse(FORMAT_1.replace("\"format\":1", "\"format\":2,\"load\":[1]")))
        .isEqualTo(REPORT);
  }

  @Test
  void takesADamagedReportForThatOfARunningGateway() {
    assertThat(Report.parse("{\"run\":").stopped()).isFalse();
    assertThat(Report.parse("{}").watched()).isZero();
  }
}
