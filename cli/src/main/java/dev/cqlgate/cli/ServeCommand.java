package dev.cqlgate.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.cqlgate.gateway.Gateway;
import dev.cqlgate.gateway.settings.HostPort;
import dev.cqlgate.gateway.settings.Settings;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

/** Runs a gateway until SIGINT or SIGTERM. */
@Command(name = "serve", description = "Runs the gateway against existing clusters.")
final class ServeCommand implements Callable<Integer> {
  @Mixin private SettingsFlags flags = new SettingsFlags();

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = flags.gather(System.getenv()).load();
    setLogLevel(settings.logLevel());
    Gateway gateway = Gateway.start(settings);
    CountDownLatch stopped = new CountDownLatch(1);
    Runnable stop =
        () -> {
          gateway.close();
          stopped.countDown();
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop, "shutdown"));
    System.out.printf(
        "cqlgate ready: CQL on %s, HTTP on %s%n",
        HostPort.format(gateway.cqlAddress()), HostPort.format(gateway.httpAddress()));
    stopped.await();
    return ExitCode.OK;
  }

  /** At the default level it changes nothing, so that an operator's own Logback file applies. */
  private static void setLogLevel(Settings.LogLevel level) {
    if (level != Settings.LogLevel.INFO
        && LoggerFactory.getLogger("dev.cqlgate") instanceof Logger ours) {
      ours.setLevel(Level.toLevel(level.name()));
    }
  }
}
