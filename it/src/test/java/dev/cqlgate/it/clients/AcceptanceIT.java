package dev.cqlgate.it.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Checkout;
import dev.cqlgate.it.fixture.GatewayGroup;
import dev.cqlgate.it.fixture.TestGateway;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The black-box cases in {@code it/acceptance}, through the Python driver. */
@Tag("clients")
class AcceptanceIT {
  @ParameterizedTest(name = "{0}.cases, protocol {1}")
  @CsvSource({
    "basics, 3",
    "basics, 4",
    "basics, 5",
    "writes, 4",
    "queries, 4",
    "schemas, 4",
    "faults, 4",
    "dumps, 4",
    "joins, 4",
    "parsers, 4",
    "analysis, 4",
    "predicates, 4",
    "types/columns, 5"
  })
  void passes(String file, int protocol) {
    assertPasses(Backends.plain().gateway(), "it/acceptance/" + file + ".cases", protocol);
  }

  static List<String> httpFiles() {
    return Checkout.list("it/acceptance/http", ".cases");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("httpFiles")
  void passesOverHttp(String file) {
    assertPasses(Backends.plain().gateway(), file, 4);
  }

  @Test
  void passesUnderDseRelease() {
    try (GatewayGroup group = Backends.plain().newGroup()) {
      TestGateway gateway = group.start(Map.of("dse_release", "6.8"));
      Checkout.list("it/acceptance/dse", ".cases").forEach(file -> assertPasses(gateway, file, 5));
      assertThat(
              Clients.run(
                  Clients.cqlsh(),
                  "127.0.0.1",
                  gateway.cqlAddress().getPort(),
                  "-e",
                  "SELECT core_name FROM solr_admin.solr_resources; SELECT * FROM system.local"))
          .contains("core_name", "workloads");
    }
  }

  static void assertPasses(TestGateway gateway, String file, int protocol) {
    assertThat(
            Clients.run(
                Clients.python(Checkout.path("it/acceptance/run.py")),
                Checkout.path(file),
                "--port=" + gateway.cqlAddress().getPort(),
                "--http-port=" + gateway.httpAddress().getPort(),
                "--protocol=" + protocol))
        .containsPattern("[1-9][0-9]* passed, 0 failed");
  }
}
