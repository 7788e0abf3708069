package dev.cqlgate.it.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.cqlgate.it.fixture.Backends;
import dev.cqlgate.it.fixture.Checkout;
import dev.cqlgate.it.fixture.GatewayGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The acceptance cases on other versions of Cassandra, and on Solr's own distributions. */
@Tag("versions")
class VersionsIT {
  /** Each is a Cassandra's version and a Solr's, with a plus between them. */
  static Stream<String> pairs() {
    return Stream.of(
        System.getProperty("it.versions", "4.1.10+9.10.1,4.0.19+10.0.0").split(",", -1));
  }

  @ParameterizedTest(name = "Cassandra+Solr {0}")
  @MethodSource("pairs")
  void everyCasePasses(String pair) {
    String[] versions = pair.split("\\+", -1);
    try (Backends backends = Backends.startVersions(versions[0], versions[1])) {
      List<String> files = new ArrayList<>(Checkout.list("it/acceptance", ".cases"));
      files.addAll(AcceptanceIT.httpFiles());
      // The jar of column types is not for Cassandra 6.
      if (!versions[0].startsWith("6.")) {
        files.addAll(Checkout.list("it/acceptance/types", ".cases"));
      }
      assertAll(
          files.stream().map(file -> () -> AcceptanceIT.assertPasses(backends.gateway(), file, 4)));
      assertThat(backends.gateway().metric("cqlgate_index_stuck")).isZero();
      try (GatewayGroup group = backends.newGroup()) {
        AcceptanceIT.assertPasses(
            group.start(Map.of("dse_release", "6.8")), "it/acceptance/dse/release.cases", 4);
      }
    }
  }
}
