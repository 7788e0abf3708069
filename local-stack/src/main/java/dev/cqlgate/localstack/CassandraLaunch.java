package dev.cqlgate.localstack;

import dev.cqlgate.localstack.StackOptions.Feature;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Configures the Cassandra nodes of a stack. */
final class CassandraLaunch {
  private static final String LOGIN =
      """
      authenticator: PasswordAuthenticator
      authorizer: CassandraAuthorizer
      """;

  private static final String SYNC_PERIODICALLY =
      "commitlog_sync: periodic\ncommitlog_sync_period: 10s\n";
  private static final String SYNC_EACH_WRITE = "commitlog_sync: batch\n";

  private final StackOptions options;
  private final int storagePort = Ports.free();

  CassandraLaunch(StackOptions options) {
    this.options = options;
  }

  /** Writes a node's configuration, and returns how to start it. */
  Launch prepare(int index) {
    Path folder = options.nodeFolder("cassandra", index);
    List<String> jvm = new ArrayList<>(options.jvmOptions());
    jvm.add("@" + Installation.install("cassandra.options", folder, ""));
    jvm.add("-javaagent:" + memoryMeter());
    jvm.add(
        "-Dcassandra.config="
            + Installation.install("cassandra.yaml", folder, yaml(index)).toUri());
    jvm.add(
        "-Dlogback.configurationFile=" + Installation.install("cassandra-logback.xml", folder, ""));
    jvm.add("-Dcassandra.storagedir=" + folder);
    jvm.add("-Dcassandra.triggers_dir=" + folder);
    if (options.has(Feature.DISPOSABLE)) {
      jvm.add("-Dcassandra.test.flush_local_schema_changes=" + options.has(Feature.KILLABLE));
      jvm.add("-Dcassandra.skip_sync=true");
      jvm.add("-Dcassandra.auth_bcrypt_gensalt_log2_rounds=4");
    }
    return new Launch(
        "Cassandra",
        folder,
        jvm,
        Installation.classPath("cassandra"),
        List.of("org.apache.cassandra.service.CassandraDaemon"),
        "Startup complete",
        false);
  }

  /** The line that a node logs once it sees the given node as up. */
  String peerUpMessage(int index) {
    return "/" + options.cassandraHosts().get(index) + ":" + storagePort + " is now UP";
  }

  private static Path memoryMeter() {
    return Installation.jars("cassandra").stream()
        .filter(jar -> jar.getFileName().toString().startsWith("jamm-"))
        .findFirst()
        .orElseThrow();
  }

  private String yaml(int index) {
    String seeds =
        options.cassandraHosts().stream()
            .map(host -> host + ":" + storagePort)
            .collect(Collectors.joining(","));
    String addresses =
        """
        listen_address: %1$s
        rpc_address: %1$s
        native_transport_port: %2$s
        storage_port: %3$s
        seed_provider:
          - class_name: org.apache.cassandra.locator.SimpleSeedProvider
            parameters:
              - seeds: "%4$s"
        """
            .formatted(
                options.cassandraHosts().get(index), options.cassandraPort(), storagePort, seeds);
    return addresses
        + (options.has(Feature.KILLABLE) ? SYNC_EACH_WRITE : SYNC_PERIODICALLY)
        + (options.has(Feature.CASSANDRA_LOGIN) ? LOGIN : "")
        + (options.has(Feature.TLS) ? tls() : "");
  }

  private String tls() {
    return """
        client_encryption_options:
          enabled: true
          optional: false
          store_type: PKCS12
          keystore: '%s'
          keystore_password: %s
        """
        .formatted(
            Certificates.in(options.folder()).keystore().toString().replace("'", "''"),
            Certificates.PASSWORD);
  }
}
