package dev.cqlgate.localstack;

import com.google.errorprone.annotations.ThreadSafe;
import dev.cqlgate.localstack.StackOptions.Feature;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Cassandra cluster and a SolrCloud on this machine. */
@ThreadSafe
public final class LocalStack implements AutoCloseable {
  private final StackOptions options;
  private final CassandraLaunch cassandraLaunch;
  private final List<ChildJvm> cassandra;
  private final List<ChildJvm> solr;

  /** Writes the configuration. Nothing runs until {@link #start}. */
  public LocalStack(StackOptions options) {
    this.options = options;
    this.cassandraLaunch = new CassandraLaunch(options);
    this.cassandra = nodes(options.cassandraNodes(), cassandraLaunch::prepare);
    this.solr = nodes(options.solrNodes(), new SolrLaunch(options)::prepare);
  }

  /** Starts all nodes at once, and calls the listener for each when it is ready. */
  public void start(Consumer<ChildJvm> whenReady) {
    boolean firstStart = !Files.exists(options.nodeFolder("cassandra", 0).resolve("data"));
    servers().forEach(ChildJvm::spawn);
    for (ChildJvm server : servers()) {
      server.awaitReady();
      whenReady.accept(server);
    }
    if (firstStart && options.has(Feature.CASSANDRA_LOGIN) && cassandra.size() == 1) {
      // The role can be created after the port has opened. A cluster needs no such wait, because
      // finding the peers takes longer.
      cassandra.get(0).awaitOutput("Created default superuser role");
    }
    for (int node = 0; node < cassandra.size(); node++) {
      for (int peer = 0; peer < cassandra.size(); peer++) {
        if (peer != node) {
          cassandra.get(node).awaitOutput(cassandraLaunch.peerUpMessage(peer));
        }
      }
    }
  }

  public List<ChildJvm> cassandraNodes() {
    return cassandra;
  }

  /** The Solr nodes. ZooKeeper stops and starts with the first. */
  public List<ChildJvm> solrNodes() {
    return solr;
  }

  /** Every node, quickest to start first. */
  public List<ChildJvm> servers() {
    return Stream.concat(solr.stream(), cassandra.stream()).toList();
  }

  public List<InetSocketAddress> cassandraAddresses() {
    return options.cassandraHosts().stream()
        .map(host -> new InetSocketAddress(host, options.cassandraPort()))
        .toList();
  }

  public List<URI> solrUrls() {
    String scheme = options.has(Feature.TLS) ? "https://" : "http://";
    return options.solrHosts().stream()
        .map(host -> URI.create(scheme + host + ":" + options.solrPort() + "/solr"))
        .toList();
  }

  /** Stops Cassandra and Solr in parallel. The Solr node that runs ZooKeeper is stopped last. */
  @Override
  public void close() {
    CompletableFuture<Void> stopped =
        CompletableFuture.runAsync(() -> cassandra.forEach(ChildJvm::close));
    for (int node = solr.size() - 1; node >= 0; node--) {
      solr.get(node).close();
    }
    stopped.join();
  }

  private static List<ChildJvm> nodes(int count, IntFunction<Launch> launches) {
    return IntStream.range(0, count).mapToObj(launches).map(ChildJvm::new).toList();
  }
}
