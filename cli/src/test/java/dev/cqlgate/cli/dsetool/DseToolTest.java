package dev.cqlgate.cli.dsetool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What dsetool checks before it calls a gateway. */
class DseToolTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @Test
  void theHelpListsEveryCommand() {
    assertThat(run("--help")).isZero();
    assertThat(Verb.values())
        .allSatisfy(verb -> assertThat(out.toString(UTF_8)).contains(verb.toString()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          creat_core a.b                            | 2 | create_core
          create_core                               | 2 | KEYSPACE.TABLE
          create_core pets reindex=true             | 2 | KEYSPACE.TABLE
          create_core a.b reindx=true               | 2 | reindex
          create_core a.b reindex=perhaps           | 2 | perhaps
          create_core a.b reindex                   | 2 | key=value
          reload_core a.b reindex=true REINDEX=true | 2 | twice
          reload_core a.b --all                     | 2 | core_indexing_status
          read_resource a.b                         | 2 | name=
          -p secret unload_core a.b                 | 2 | -l USER
          create_core a.b schema=absent.xml         | 1 | no file absent.xml
          --ssl true reload_core a.b schema=a.xml   | 1 | no file a.xml
          """)
  void aMistakeGetsOneLineAndAnExitCode(String line, int exitCode, String words) {
    assertThat(run(line)).isEqualTo(exitCode);
    assertThat(err.toString(UTF_8)).contains(words).hasLineCount(1);
    assertThat(out.size()).isZero();
  }

  /** Uses port 0, so that a command that wrongly passes the checks reaches no server. */
  private int run(String line) {
    String[] words = ("--http-port 0 " + line).split(" ", -1);
    return DseTool.run(words, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
  }
}
