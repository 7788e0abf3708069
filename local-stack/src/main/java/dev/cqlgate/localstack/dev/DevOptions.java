package dev.cqlgate.localstack.dev;

import dev.cqlgate.localstack.Ports;
import dev.cqlgate.localstack.StackException;
import dev.cqlgate.localstack.StackOptions;
import dev.cqlgate.localstack.StackOptions.Feature;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code cqlgate dev}. */
final class DevOptions {
  private static final int MAX_PORT = 65_535;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where data and logs are kept (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of(".cqlgate");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The gateway's CQL port (default: ${DEFAULT-VALUE}).")
  int port = 9042;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The gateway's HTTP port (default: ${DEFAULT-VALUE}).")
  int httpPort = 8983;

  @Option(
      names = "--cassandra-port",
      paramLabel = "N",
      description = "Cassandra's own port (default: ${DEFAULT-VALUE}).")
  int cassandraPort = 19042;

  @Option(
      names = "--solr-port",
      paramLabel = "N",
      description = "Solr's own port (default: ${DEFAULT-VALUE}).")
  int solrPort = 18983;

  @Option(
      names = "--auth",
      description =
          "Turn on password login and permissions. The first login is cassandra/cassandra.")
  boolean auth;

  @Option(names = "--backends-only", description = "Leave the gateway out.")
  boolean backendsOnly;

  @Option(names = "--demo", description = "Load a small sample table, and print searches to try.")
  boolean demo;

  @Option(names = "--config", paramLabel = "FILE", description = "The gateway's settings file.")
  @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting of the gateway. May be repeated.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--disposable",
      description =
          "For test runs: quicker DDL, but a lower peak speed, and a crash may lose data.")
  private boolean disposable;

  Path folder() {
    return folder.toAbsolutePath().normalize();
  }

  String solrUrl() {
    return "http://127.0.0.1:" + solrPort + "/solr";
  }

  StackOptions stack() {
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    if (auth) {
      features.add(Feature.CASSANDRA_LOGIN);
    }
    if (disposable) {
      features.add(Feature.DISPOSABLE);
    }
    return new StackOptions(folder, cassandraPort, solrPort, 1, 1, features);
  }

  /** Validates the flags and the Java version, before anything is started. */
  void check() {
    if (backendsOnly && (demo || config != null || !settings.isEmpty())) {
      throw new StackException(
          "--demo, --config and --set need the gateway. Leave out --backends-only");
    }
    if (Runtime.version().feature() != 17) {
      throw new StackException(
          "Cassandra 5.0 needs Java 17, and this is Java "
              + Runtime.version().feature()
              + ". Point JAVA_HOME at a JDK 17");
    }
  }

  void requireFreePorts() {
    Map<Integer, String> flags = new HashMap<>();
    if (!backendsOnly) {
      checkPort(port, "--port", flags);
      checkPort(httpPort, "--http-port", flags);
    }
    checkPort(cassandraPort, "--cassandra-port", flags);
    checkPort(solrPort, "--solr-port", flags);
  }

  private static void checkPort(int port, String flag, Map<Integer, String> taken) {
    if (port < 1 || port > MAX_PORT) {
      throw new StackException(
          flag + " cannot be " + port + ". Choose a port from 1 to " + MAX_PORT);
    }
    String other = taken.put(port, flag);
    if (other != null) {
      throw new StackException(
          other + " and " + flag + " are both " + port + ". Give each its own port");
    }
    Ports.requireFree(port, flag);
  }
}
