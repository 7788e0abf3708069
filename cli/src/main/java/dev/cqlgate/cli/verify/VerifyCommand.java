package dev.cqlgate.cli.verify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cqlgate.cli.client.GatewayClient;
import dev.cqlgate.gateway.http.verify.VerifyEvent;
import dev.cqlgate.gateway.http.verify.VerifyRoute;
import dev.cqlgate.gateway.settings.StartupException;
import dev.cqlgate.indexer.verify.Findings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cqlgate verify}: asks a running gateway to compare an index with its table. */
@Command(
    name = "verify",
    description =
        "Compare a search index with its table, and find what writes past the gateway did.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:In step, or repaired", "1:The index has drifted", "2:Could not verify"})
public final class VerifyCommand implements Callable<Integer> {
  private static final int DRIFT = 1;
  private static final String PASSWORD_VARIABLE = "CQLGATE_PASSWORD";
  private static final GatewayClient.Hints HINTS =
      new GatewayClient.Hints(
          "--http", "Pass --username, with the password in " + PASSWORD_VARIABLE);

  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "KS.TABLE", description = "The indexed table.")
  private String table = "";

  @Option(names = "--repair", description = "Mend what is found. The index stays in use.")
  private boolean repair;

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      defaultValue = "${env:CQLGATE_HTTP:-127.0.0.1:8983}",
      description = "A gateway's HTTP port; https://HOST:PORT for TLS. Default: ${DEFAULT-VALUE}.")
  private String http = "";

  @Option(
      names = "--username",
      paramLabel = "USER",
      defaultValue = "${env:CQLGATE_USERNAME}",
      description =
          "A role with SELECT and ALTER on the table, where Cassandra needs a login. Its password comes from "
              + PASSWORD_VARIABLE
              + ".")
  private @Nullable String username;

  @Override
  public Integer call() {
    CommandLine line = Objects.requireNonNull(spec).commandLine();
    VerifyPrinter printer = new VerifyPrinter(table, line.getOut(), line.getErr(), hasTerminal());
    try (BufferedReader events = new BufferedReader(new InputStreamReader(request(), UTF_8))) {
      Findings found = follow(events, printer);
      printer.showResult(found);
      return found.drift() > found.repaired() ? DRIFT : CommandLine.ExitCode.OK;
    } catch (IOException e) {
      throw new StartupException(
          "The gateway at " + http + " broke off its answer. See its log, and verify again", e);
    } finally {
      printer.endProgress();
    }
  }

  private static Findings follow(BufferedReader events, VerifyPrinter printer) throws IOException {
    for (String line = events.readLine(); line != null; line = events.readLine()) {
      VerifyEvent event = VerifyEvent.parse(line);
      if (event.error() != null) {
        throw new StartupException(event.error());
      }
      if (event.result() != null) {
        return event.result();
      }
      if (event.progress() != null) {
        printer.showProgress(event.progress());
      }
    }
    throw new IOException("No result");
  }

  private InputStream request() {
    Optional<String> login = Optional.ofNullable(username).map(name -> name + ":" + password());
    return new GatewayClient(http, login, Optional.empty(), HINTS)
        .stream(VerifyRoute.PATH + table, Map.of(VerifyRoute.REPAIR, String.valueOf(repair)));
  }

  private static String password() {
    String password = System.getenv(PASSWORD_VARIABLE);
    if (password == null) {
      throw new StartupException("--username needs a password: set " + PASSWORD_VARIABLE);
    }
    return password;
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no better test.
  private static boolean hasTerminal() {
    return System.console() != null;
  }
}
