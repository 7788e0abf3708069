package dev.cqlgate.localstack;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What a {@link LocalStack} is made of. Node {@code n} of each kind listens on {@code 127.0.0.n}.
 *
 * @param folder where data and logs are kept
 */
public record StackOptions(
    Path folder,
    int cassandraPort,
    int solrPort,
    int cassandraNodes,
    int solrNodes,
    Set<Feature> features) {
  private static final long LARGE_MACHINE_BYTES = 12L << 30;

  /** Optional features. By default a stack has no authentication and no TLS. */
  public enum Feature {
    /** Password login and permissions. The first login is cassandra/cassandra. */
    CASSANDRA_LOGIN,
    /** Basic authentication, as solr/solr. */
    SOLR_LOGIN,
    /** TLS on the client ports of both, with the stack's {@link Certificates}. */
    TLS,
    /**
     * Quick start-up and DDL for test runs. Peak speed is lower, and a Cassandra node that is
     * killed instead of stopped loses its newest tables.
     */
    DISPOSABLE,
    /** Cassandra keeps every table and acknowledged write when its process is killed. */
    KILLABLE
  }

  public StackOptions {
    folder = folder.toAbsolutePath().normalize();
    features = Set.copyOf(features);
  }

  boolean has(Feature feature) {
    return features.contains(feature);
  }

  /** The addresses of the nodes. */
  List<String> cassandraHosts() {
    return hosts(cassandraNodes);
  }

  List<String> solrHosts() {
    return hosts(solrNodes);
  }

  private static List<String> hosts(int nodes) {
    return IntStream.rangeClosed(1, nodes).mapToObj(node -> "127.0.0." + node).toList();
  }

  /** The folder of one node, such as {@code solr} or {@code solr-2}. */
  Path nodeFolder(String kind, int index) {
    return folder.resolve(index == 0 ? kind : kind + "-" + (index + 1));
  }

  /** The heap and GC options for a server that shares a few cores with the others. */
  List<String> jvmOptions() {
    if (has(Feature.DISPOSABLE)) {
      return List.of(
          "-Xms256m",
          "-Xmx1g",
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1",
          "-XX:ReservedCodeCacheSize=128m");
    }
    String heap = machineMemory() >= LARGE_MACHINE_BYTES ? "2g" : "1g";
    return List.of("-Xms" + heap, "-Xmx" + heap, "-XX:+UseParallelGC");
  }

  private static long machineMemory() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
  }
}
