package dev.cqlgate.it.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.it.fixture.Checkout;
import dev.cqlgate.it.fixture.Names;
import dev.cqlgate.it.fixture.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The two archives that the build has made. */
final class Archives {
  static final String VERSION =
      Pattern.compile("<version>(.*?)</version>")
          .matcher(Checkout.text("pom.xml"))
          .results()
          .findFirst()
          .orElseThrow()
          .group(1);

  private Archives() {}

  /** Unpacks to a path with spaces, and gives a folder of symbolic links to the two scripts. */
  static Path install(String nameEnding) throws IOException {
    Path folder = Files.createDirectories(Names.folder("my programs"));
    Program.start("tar", "-xzf", archive(nameEnding), "-C", folder).awaitExit(0);
    assertThat(folder.toFile().list()).containsExactly("cqlgate-" + VERSION);

    Path links = Files.createDirectories(Names.folder("links"));
    for (String script : List.of("cqlgate", "dsetool")) {
      Path target = folder.resolve("cqlgate-" + VERSION).resolve("bin").resolve(script);
      Files.createSymbolicLink(links.resolve(script), links.relativize(target));
    }
    return links;
  }

  /** The paths of an archive's files, from the folder that it unpacks to. */
  static List<String> contents(String nameEnding) {
    return Program.start("tar", "-tzf", archive(nameEnding))
        .awaitExit(0)
        .lines()
        .map(path -> path.substring(path.indexOf('/') + 1))
        .toList();
  }

  private static Path archive(String nameEnding) {
    return Checkout.path("packaging/target/cqlgate-" + VERSION + nameEnding);
  }
}
