package dev.cqlgate.it.stack;

import static org.assertj.core.api.Assertions.assertThat;

import com.datastax.oss.driver.api.core.CqlSession;
import dev.cqlgate.it.fixture.Await;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.Program;
import dev.cqlgate.it.fixture.Sessions;
import dev.cqlgate.localstack.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** {@code cqlgate dev}, from the unpacked full archive. */
class DevIT {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static Path cqlgate;

  private final Path folder = Names.folder("my data");
  private final int port = Ports.free();
  private final int httpPort = Ports.free();
  private final int cassandraPort = Ports.free();
  private int solrPort = Ports.free();

  @BeforeAll
  static void install() throws IOException {
    cqlgate = Archives.install("-full.tar.gz").resolve("cqlgate");
  }

  /** All in one test, because each start is slow. */
  @Test
  void searchesKeepsItsDataThroughAKillAndLeavesNothingBehind() {
    List<String> searches;
    List<ProcessHandle> killedRun;
    try (Program dev = dev("--demo")) {
      dev.awaitOutput("\ncqlgate ready");
      assertThat(dev.output()).doesNotContain("WARN", "ERROR", "Exception");
      assertShownInTheManual(dev.output());
      searches = dev.output().lines().filter(line -> line.startsWith("  SELECT")).toList();
      assertThat(searches).hasSize(3);
      try (CqlSession session = connect()) {
        searches.forEach(search -> assertThat(session.execute(search)).as(search).isNotEmpty());
        session.execute("INSERT INTO demo.recipes (id, name) VALUES (99, 'Quince jelly')");
      }
      assertThat(dev().awaitExit(2)).contains("Another cqlgate dev is using").hasLineCount(1);
      killedRun = dev.descendants();
      assertThat(killedRun).hasSize(3);
      dev.signal("KILL");
    }

    // Starts again at once, while the old servers are still shutting down, and with other flags.
    solrPort = Ports.free();
    try (Program dev = dev("--auth")) {
      dev.awaitOutput("\ncqlgate ready");
      assertThat(killedRun).noneMatch(DevIT::runs);
      try (CqlSession session = connect()) {
        assertThat(session.execute("LIST ROLES").map(row -> row.getString(0)))
            .contains("cassandra");
        assertThat(session.execute(searches.get(0))).isNotEmpty();
        String quince = "SELECT id FROM demo.recipes WHERE solr_query = 'name:quince'";
        Await.until(() -> assertThat(session.execute(quince)).hasSize(1));
      }
      List<ProcessHandle> servers = dev.descendants();
      dev.signal("INT");
      dev.awaitExit(130);
      assertThat(servers).hasSize(3).noneMatch(DevIT::runs);
    }
  }

  @Test
  void backEndsOnlyLeavesTheGatewayOutAndCanBeStoppedWhileStarting() throws IOException {
    try (ServerSocket unused = new ServerSocket(port, 1, LOOPBACK);
        Program dev = dev("--backends-only")) {
      dev.awaitOutput("Starting");
      Await.until(() -> assertThat(dev.descendants()).hasSize(2));
      List<ProcessHandle> servers = dev.descendants();
      dev.signal("TERM");
      assertThat(dev.awaitExit(143)).doesNotContain("cqlgate:", "Exception");
      assertThat(servers).noneMatch(DevIT::runs);
    }
  }

  @Test
  void namesAPortInUseAndItsFlag() throws IOException {
    try (ServerSocket unused = new ServerSocket(httpPort, 1, LOOPBACK)) {
      assertThat(dev().awaitExit(2)).contains("port " + httpPort, "--http-port").hasLineCount(1);
    }
  }

  @Test
  void findsABadSettingBeforeItStartsAnything() {
    assertThat(dev("--set", "index.shard=2").awaitExit(2)).contains("index.shards").hasLineCount(1);
    assertThat(folder).doesNotExist();
  }

  @Test
  void namesAMissingJdk() {
    assertThat(Program.startWith(Map.of("JAVA_HOME", "/nowhere"), cqlgate, "dev").awaitExit(2))
        .contains("/nowhere", "JDK 17")
        .hasLineCount(1);
  }

  /** The manual has the default folder and ports, other times, and none of the demo's lines. */
  private void assertShownInTheManual(String output) {
    String asIfDefault =
        output
            .replace(folder.toString(), "/home/you/cqlgate/.cqlgate")
            .replace(" " + port, " 9042")
            .replace(":" + httpPort, ":8983");
    assertThat(asIfDefault.lines().map(DevIT::withoutTime))
        .containsSubsequence(
            Manual.transcript("bin/cqlgate dev").output().stream()
                .map(DevIT::withoutTime)
                .toList());
  }

  private static String withoutTime(String line) {
    return line.replaceFirst("\\(\\d+ s\\)$", "(N s)");
  }

  private Program dev(String... flags) {
    Stream<Object> places =
        Stream.of(
            cqlgate,
            "dev",
            "--dir=" + folder,
            "--port=" + port,
            "--http-port=" + httpPort,
            "--cassandra-port=" + cassandraPort,
            "--solr-port=" + solrPort);
    return Program.start(Stream.concat(places, Stream.of(flags)).toArray());
  }

  private CqlSession connect() {
    return Sessions.builder(List.of(new InetSocketAddress(LOOPBACK, port)))
        .withAuthCredentials("cassandra", "cassandra")
        .build();
  }

  /** Java reports an exited orphan as alive until it is reaped, but without a command. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
