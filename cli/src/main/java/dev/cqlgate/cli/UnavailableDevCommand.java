package dev.cqlgate.cli;

import dev.cqlgate.gateway.settings.StartupException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Replaces {@code dev} in the gateway-only archive, and says which archive is needed. */
@Command(
    name = "dev",
    description = "Runs Cassandra, Solr and the gateway on this machine. Needs the full archive.")
final class UnavailableDevCommand implements Runnable {
  @Unmatched List<String> flags = new ArrayList<>();

  @Override
  public void run() {
    throw new StartupException(
        "dev needs Cassandra and Solr, which only the archive cqlgate-VERSION-full.tar.gz has. Use that, or run serve");
  }
}
