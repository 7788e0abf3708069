package dev.cqlgate.localstack.dev;

import dev.cqlgate.localstack.ChildJvm;
import dev.cqlgate.localstack.Launch;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The gateway's own commands, pointed at the local stack. Each reports its own failure.
 *
 * @param cqlgate the command line that {@code dev} is mounted in
 */
record DevGateway(DevOptions options, CommandSpec cqlgate) {
  /** Set by the start script: the file with the options of a gateway's JVM. */
  private static final String OPTIONS_FILE_PROPERTY = "cqlgate.jvm.options";

  private static final String FIRST_LOGIN = "cassandra";

  /**
   * Validates the settings, so that a mistake is reported before the slow start of the back ends.
   */
  boolean acceptsSettings() {
    return succeeds(command("settings").setOut(new PrintWriter(Writer.nullWriter())));
  }

  boolean loadDemo() {
    return succeeds(command("demo"));
  }

  /** {@code cqlgate serve}, in a JVM like the one that the start script would give it. */
  ChildJvm server() {
    List<String> main =
        new ArrayList<>(List.of(cqlgate.userObject().getClass().getName(), "serve"));
    main.addAll(flags());
    return new ChildJvm(
        new Launch(
            "The gateway",
            options.folder().resolve("gateway"),
            jvmOptions(),
            System.getProperty("java.class.path"),
            main,
            "cqlgate ready",
            true));
  }

  private CommandLine command(String name) {
    return Objects.requireNonNull(cqlgate.subcommands().get(name));
  }

  private boolean succeeds(CommandLine command) {
    return command.execute(flags().toArray(String[]::new)) == ExitCode.OK;
  }

  private List<String> flags() {
    List<String> flags = new ArrayList<>();
    flags.add("--cassandra=127.0.0.1:" + options.cassandraPort);
    flags.add("--solr=" + options.solrUrl());
    flags.add("--listen=127.0.0.1:" + options.port);
    flags.add("--http=127.0.0.1:" + options.httpPort);
    flags.add("--data-dir=" + options.folder().resolve("gateway"));
    if (options.config != null) {
      flags.add("--config=" + options.config);
    }
    // The first login serves as the service account, unless the environment names another.
    if (options.auth && variable("CQLGATE_USERNAME").isEmpty()) {
      flags.add("--set=cassandra.username=" + FIRST_LOGIN);
    }
    if (options.auth && variable("CQLGATE_PASSWORD").isEmpty()) {
      flags.add("--set=cassandra.password=" + FIRST_LOGIN);
    }
    options.settings.forEach(setting -> flags.add("--set=" + setting));
    return flags;
  }

  private static List<String> jvmOptions() {
    List<String> jvm = new ArrayList<>();
    String file = System.getProperty(OPTIONS_FILE_PROPERTY);
    if (file != null) {
      jvm.add("@" + file);
    }
    Arrays.stream(variable("JAVA_OPTS").split("\\s+"))
        .filter(option -> !option.isEmpty())
        .forEach(jvm::add);
    return jvm;
  }

  private static String variable(String name) {
    return System.getenv().getOrDefault(name, "");
  }
}
