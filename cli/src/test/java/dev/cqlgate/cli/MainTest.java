package dev.cqlgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.gateway.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class MainTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  static Stream<String> commands() {
    return Main.commandLine().getSubcommands().keySet().stream()
        .filter(name -> !name.equals("help"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasHelp(String command) {
    assertThat(run(command, "--help")).isZero();
    assertThat(out.toString()).contains("Usage: cqlgate " + command);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasTheVersion(String command) {
    assertThat(run(command, "--version")).isZero();
    assertThat(out.toString()).matches("cqlgate \\S+\\R");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          srve                         | Did you mean serve? See cqlgate --help
          serve --casandra x           | Did you mean --cassandra? See cqlgate serve --help
          serve --listen               | Missing required parameter for option '--listen'
          serve --listen 9042          | --listen: cql.listen cannot be '9042'
          serve --set index.shards     | Write --set KEY=VALUE
          settings --set index.shard=2 | Did you mean index.shards?
          serve --config none.yaml     | none.yaml does not exist
          dev --demo                   | cqlgate-VERSION-full.tar.gz
          """)
  void aMistakeGetsOneLine(String arguments, String complaint) {
    assertThat(run(arguments.split(" "))).isEqualTo(2);
    assertThat(err.toString()).startsWith("cqlgate: ").contains(complaint).hasLineCount(1);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void flagsOverrideVariablesWhichOverrideTheFile(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("cqlgate.yaml"),
            "data_dir: file\ncassandra: {keyspace: file, local_datacenter: file}");
    Map<String, String> environment =
        Map.of(
            "CQLGATE_CONFIG", file.toString(),
            "CQLGATE_DATA_DIR", "variable",
            "CQLGATE_CASSANDRA_KEYSPACE", "variable",
            "CQLGATE_PASSWORD", "secret");

    Settings settings =
        CommandLine.populateCommand(new SettingsFlags(), "--data-dir=flag", "--username=indexer")
            .gather(environment)
            .load();

    assertThat(settings.dataDir()).hasToString("flag");
    assertThat(settings.cassandra().keyspace()).isEqualTo("variable");
    assertThat(settings.cassandra().localDatacenter()).contains("file");
    assertThat(settings.cassandra().password().orElseThrow().value()).isEqualTo("secret");
  }

  @Test
  void settingsPrintsEachValueWithItsSource() {
    assertThat(run("settings", "--cassandra=127.0.0.1:1", "--cassandra=127.0.0.2:1")).isZero();
    assertThat(out.toString())
        .containsPattern("cassandra.contact_points: 127.0.0.1:1,127.0.0.2:1 +# --cassandra")
        .containsPattern("index.shards: 1 +# default");
  }

  private int run(String... arguments) {
    return Main.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(arguments);
  }
}
