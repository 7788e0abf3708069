package dev.cqlgate.localstack.dev;

import dev.cqlgate.localstack.ChildJvm;
import dev.cqlgate.localstack.LocalStack;
import dev.cqlgate.localstack.StackException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * Starts the local stack and a gateway, and keeps them running until it is told to stop. The
 * gateway's command line mounts it by name, so that neither module depends on the other.
 */
@Command(
    name = "dev",
    description = "Runs Cassandra, Solr and the gateway on this machine, until Ctrl-C.")
final class DevCommand implements Callable<Integer> {
  private static final Duration WATCH_INTERVAL = Duration.ofSeconds(1);
  private static final int CANNOT_RUN = ExitCode.USAGE;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private DevOptions options = new DevOptions();
  private final long startedAt = System.nanoTime();

  /** Set by the shutdown hook. All other state is confined to the thread that runs the command. */
  private volatile boolean stopping;

  @Override
  public Integer call() throws IOException, InterruptedException {
    DevGateway gateway = new DevGateway(options, Objects.requireNonNull(spec).root());
    try {
      options.check();
      if (!options.backendsOnly && !gateway.acceptsSettings()) {
        return CANNOT_RUN;
      }
      try (DevFolder unused = DevFolder.claim(options.folder())) {
        options.requireFreePorts();
        return run(new LocalStack(options.stack()), gateway);
      }
    } catch (StackException e) {
      if (!stopping) {
        System.err.println("cqlgate: " + e.getMessage());
      }
      return CANNOT_RUN;
    }
  }

  private int run(LocalStack stack, DevGateway gateway) throws InterruptedException {
    ChildJvm server = gateway.server();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, stack), "shutdown"));

    System.out.println("Starting Cassandra and Solr. Data and logs are in " + options.folder());
    stack.start(this::reportUp);
    List<ChildJvm> servers = new ArrayList<>(stack.servers());
    if (!options.backendsOnly) {
      server.start();
      reportUp(server);
      servers.add(server);
    }
    if (options.demo && !gateway.loadDemo()) {
      return CANNOT_RUN;
    }
    System.out.println(readyLine());
    keepRunning(servers);
    return ExitCode.OK;
  }

  private void reportUp(ChildJvm server) {
    long seconds = Duration.ofNanos(System.nanoTime() - startedAt).toSeconds();
    System.out.println("  " + server.name() + " is up (" + seconds + " s)");
  }

  private String readyLine() {
    if (options.backendsOnly) {
      return "cqlgate ready with back ends only: Cassandra on 127.0.0.1:%s, Solr at %s"
          .formatted(options.cassandraPort, options.solrUrl());
    }
    String login = options.auth ? " -u cassandra -p cassandra" : "";
    return "cqlgate ready: run cqlsh 127.0.0.1 %s%s, or open http://127.0.0.1:%s/"
        .formatted(options.port, login, options.httpPort);
  }

  private void keepRunning(List<ChildJvm> servers) throws InterruptedException {
    while (!stopping) {
      for (ChildJvm server : servers) {
        if (!server.isAlive() && !stopping) {
          System.out.println(server.name() + " has stopped. Starting it again");
          server.start();
          System.out.println("  " + server.name() + " is up");
        }
      }
      Thread.sleep(WATCH_INTERVAL.toMillis());
    }
  }

  /** Stops the gateway first, so that it can finish its requests while the back ends are up. */
  private void stop(ChildJvm gateway, LocalStack stack) {
    stopping = true;
    System.out.println("Stopping");
    gateway.close();
    stack.close();
  }
}
