package dev.cqlgate.localstack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds this module's files, which have the same layout in a checkout and in the full archive. */
final class Installation {
  private Installation() {}

  static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  /** The jar or folder that holds this class. */
  static Path ownClasses() {
    try {
      return Path.of(
          Installation.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The jars of {@code cassandra} or {@code solr}, in a fixed order. */
  static List<Path> jars(String server) {
    Path folder = ownClasses().resolveSibling("lib").resolve(server);
    try (Stream<Path> jars = Files.list(folder)) {
      return jars.sorted().toList();
    } catch (IOException e) {
      throw new StackException(
          folder + " is missing. Run mvn package, or unpack the full archive again", e);
    }
  }

  static String classPath(String server) {
    return jars(server).stream()
        .map(Path::toString)
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Writes one of this package's resources into a folder, with further text at its end. */
  static Path install(String resource, Path folder, String addition) {
    try (InputStream content =
        Objects.requireNonNull(Installation.class.getResourceAsStream(resource))) {
      Files.createDirectories(folder);
      return Files.writeString(
          folder.resolve(resource), new String(content.readAllBytes(), UTF_8) + addition);
    } catch (IOException e) {
      throw new StackException("Cannot write to " + folder + ": " + e, e);
    }
  }
}
