package dev.cqlgate.bench;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import dev.cqlgate.localstack.ChildJvm;
import dev.cqlgate.localstack.Launch;
import dev.cqlgate.localstack.LocalStack;
import dev.cqlgate.localstack.Ports;
import dev.cqlgate.localstack.StackOptions;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.solr.client.solrj.impl.Http2SolrClient;

/** The servers under test, each a process of its own, and the clients that reach them. */
final class Testbed implements AutoCloseable {
  /** The loopback ports of a Cassandra and a Solr. */
  record BackEnds(int cassandra, int solr) {}

  private static final Duration TIMEOUT = Duration.ofMinutes(30);

  final Path folder;
  final int cassandraPort;
  final int gatewayPort = Ports.free();
  final int httpPort = Ports.free();
  final CqlSession cassandra;
  final CqlSession gateway;
  final Http2SolrClient solr;

  private final List<Runnable> closers = new ArrayList<>();

  /** Starts back ends in the folder, unless running ones are given. */
  Testbed(Path folder, Optional<BackEnds> running, List<String> gatewayJvmOptions) {
    this.folder = folder;
    BackEnds ports = running.orElseGet(this::startBackEnds);
    cassandraPort = ports.cassandra;
    String solrUrl = "http://127.0.0.1:" + ports.solr + "/solr";
    startGateway(solrUrl, gatewayJvmOptions);
    cassandra = connect(cassandraPort, "V5");
    gateway = connect(gatewayPort, "V5");
    solr =
        new Http2SolrClient.Builder(solrUrl)
            .withIdleTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
            .build();
    closers.add(solr::close);
    cassandra.execute(
        "CREATE KEYSPACE IF NOT EXISTS %s WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}"
            .formatted(Articles.KEYSPACE));
    BaselineIndex.uploadConfigSet(solr);
  }

  /** A session with the driver's defaults, apart from a long timeout. The testbed closes it. */
  CqlSession connect(int port, String protocol) {
    CqlSession session =
        CqlSession.builder()
            .addContactPoint(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .withLocalDatacenter("datacenter1")
            .withConfigLoader(
                DriverConfigLoader.programmaticBuilder()
                    .withString(DefaultDriverOption.PROTOCOL_VERSION, protocol)
                    .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, TIMEOUT)
                    .withBoolean(DefaultDriverOption.METADATA_SCHEMA_ENABLED, false)
                    .withInt(DefaultDriverOption.SESSION_LEAK_THRESHOLD, 0)
                    .withInt(DefaultDriverOption.NETTY_IO_SHUTDOWN_QUIET_PERIOD, 0)
                    .withInt(DefaultDriverOption.NETTY_ADMIN_SHUTDOWN_QUIET_PERIOD, 0)
                    .build())
            .build();
    closers.add(session::close);
    return session;
  }

  void onClose(Runnable closer) {
    closers.add(closer);
  }

  private BackEnds startBackEnds() {
    BackEnds ports = new BackEnds(Ports.free(), Ports.free());
    LocalStack stack =
        new LocalStack(new StackOptions(folder, ports.cassandra, ports.solr, 1, 1, Set.of()));
    closers.add(stack::close);
    stack.start(server -> System.err.println(server.name() + " is up"));
    return ports;
  }

  /** With the shipped JVM options, under which running out of memory ends the process. */
  private void startGateway(String solrUrl, List<String> moreJvmOptions) {
    List<String> jvm = new ArrayList<>(List.of("@" + Path.of("conf/jvm.options").toAbsolutePath()));
    jvm.addAll(moreJvmOptions);
    Path home = folder.resolve("gateway").toAbsolutePath();
    List<String> main =
        List.of(
            "dev.cqlgate.cli.Main",
            "serve",
            "--cassandra=127.0.0.1:" + cassandraPort,
            "--solr=" + solrUrl,
            "--listen=127.0.0.1:" + gatewayPort,
            "--http=127.0.0.1:" + httpPort,
            "--data-dir=" + home.resolve("data"),
            "--set=sync.commit_timeout=" + TIMEOUT.toSeconds() + "s");
    String classPath = System.getProperty("java.class.path");
    ChildJvm process =
        new ChildJvm(new Launch("The gateway", home, jvm, classPath, main, "cqlgate ready", true));
    closers.add(process::close);
    process.start();
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.remove(closers.size() - 1).run();
    }
  }
}
